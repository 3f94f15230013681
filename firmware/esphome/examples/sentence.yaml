# The device recognises the sentence, and Home Assistant acts on its text. No audio leaves the
# device. In its settings in Home Assistant, allow the device to perform actions.
esphome:
  name: kitchen-voice

packages:
  board: !include board.yaml
  network: !include network.yaml

lessico:
  microphone: mic
  wake: [hey computer]
  sentences:
    language: en
    intents:
      Light:
        data:
          - sentences:
              - "turn (on|off) the {room} light"
              - "set the {room} light to {0..100:brightness} percent"
    lists:
      room:
        values: [kitchen, bedroom]
  on_result:
    - homeassistant.action:
        action: conversation.process
        data:
          text: !lambda return text;

sensor:
  - platform: lessico
    load:
      name: Recognition load
    lost_audio:
      name: Lost audio
