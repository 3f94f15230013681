language: en
intents:
  SetLight:
    data:
      - sentences:
          - "set [the] {area} [light[s]] to {brightness} percent"
      - sentences:
          - "(turn|switch) on [the] {area} [light[s]]"
        slots:
          brightness: 100
      - sentences:
          - "(turn|switch) off [the] {area} [light[s]]"
        slots:
          brightness: 0
  StartTimer:
    data:
      - sentences:
          - "[set a] timer for {1..90:minutes} minute[s]"
lists:
  area:
    values:
      - kitchen
      - bedroom
      - in: "(living room|lounge)"
        out: living_room
  brightness:
    range: { from: 0, to: 100 }
