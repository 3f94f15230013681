# "Hey computer, lamp on" closes a relay. There is no network.
esphome:
  name: lamp

packages:
  board: !include board.yaml

switch:
  - platform: gpio
    id: relay
    pin: GPIO21

lessico:
  microphone: mic
  wake: [hey computer]
  words: [lamp on, lamp off]
  on_result:
    - text: lamp on
      then:
        - switch.turn_on: relay
    - text: lamp off
      then:
        - switch.turn_off: relay
