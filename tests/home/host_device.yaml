# Three listeners on one microphone. Each trigger sends an event.
esphome:
  name: host-device

packages:
  board: !include board.yaml

api:
  reboot_timeout: 0s
  actions:
    - action: play
      variables: { path: string, chunk: int }
      then:
        - lambda: id(mic).play_at_once(path, chunk);
    - { action: start_home, then: [lessico.start: home] }
    - { action: stop_home, then: [lessico.stop: home] }
    - { action: mute_home, then: [lessico.mute: home] }
    - { action: unmute_home, then: [lessico.unmute: home] }
    - { action: wake_home, then: [lessico.wake: { id: home, duration: 3s }] }
    - { action: start_digits, then: [lessico.start: digits] }
    - { action: stop_digits, then: [lessico.stop: digits] }
    - { action: start_genie, then: [lessico.start: genie] }
    - { action: stop_genie, then: [lessico.stop: genie] }

script:
  - id: tell
    mode: parallel
    parameters: { what: string }
    then:
      - homeassistant.event:
          event: esphome.lessico
          data: { what: !lambda return what; }

lessico:
  - id: home
    wake: [hey computer]
    sentences:
      - home.yaml
      - heating.yaml
    buffer_duration: 30s
    on_wake:
      - lambda: id(tell).execute("wake " + phrase);
    on_result:
      - then:
          - lambda: |-
              std::string all = intent + ": " + text;
              for (const auto &[name, value] : slots)
                all += ", " + name + "=" + value;
              id(tell).execute(all);
      - intent: Heat
        then:
          - lambda: |-
              id(tell).execute(str_sprintf("%.2f %.0f [%s]", slots.number("degrees"),
                                           slots.number("absent", 7), slots["absent"].c_str()));
    on_unknown:
      - lambda: id(tell).execute("unknown");
    on_timeout:
      - lambda: id(tell).execute("timeout");
  - id: digits
    image: digits.lxi
    start_on_boot: false
    buffer_duration: 30s
    on_result:
      - lambda: id(tell).execute(text);
    on_unknown:
      - lambda: id(tell).execute("unknown");
  - id: genie
    wake: [hello genie]
    start_on_boot: false
    buffer_duration: 30s
    on_wake:
      - lambda: id(tell).execute("wake " + phrase);

sensor:
  - platform: lessico
    lessico_id: digits
    update_interval: 100ms
    load: { name: load }
    lost_audio: { name: lost }
