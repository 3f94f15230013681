# A typed wake word starts Home Assistant's Assist pipeline, which hears the rest.
esphome:
  name: satellite

packages:
  board: !include board.yaml
  network: !include network.yaml

voice_assistant:
  microphone: mic

lessico:
  microphone: mic
  wake: [hello genie]
  on_wake:
    - if:
        condition: voice_assistant.connected
        then:
          - lessico.mute:
          - voice_assistant.start:
              wake_word: !lambda return phrase;
          - wait_until:
              condition:
                not: voice_assistant.is_running
              timeout: 2min # a pipeline that fails in Home Assistant may never end
          - voice_assistant.stop:
          - lessico.unmute:
