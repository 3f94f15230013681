# For a Pico with an LED on GP15, or with another board on its UART.
language: en
intents:
  LightOn:
    data:
      - sentences:
          - "[turn [the]] (lamp|light[s]) on"
        metadata: { id: 1, do: GP15 high }
  LightOff:
    data:
      - sentences:
          - "[turn [the]] (lamp|light[s]) off"
        metadata: { id: 2, do: GP15 low }
  Dim:
    data:
      - sentences:
          - "set [the] {area} [light[s]] to {brightness} percent"
        metadata: { id: 3, do: "GP15 pwm {brightness}" }
lists:
  area:
    values: [kitchen, bedroom]
  brightness:
    range: { from: 0, to: 100 }
