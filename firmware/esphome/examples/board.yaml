# What the examples share: an ESP32-S3 with an INMP441 microphone, whose L/R pin is grounded.
external_components:
  - source: ../components

esp32:
  variant: esp32s3
  cpu_frequency: 240MHz
  framework:
    type: esp-idf

# With PSRAM an S3 gets the larger model. On a module such as the N16R8, add:
# psram:
#   mode: octal
#   speed: 80MHz

logger:

i2s_audio:
  i2s_bclk_pin: GPIO4
  i2s_lrclk_pin: GPIO5

microphone:
  - platform: i2s_audio
    id: mic
    adc_type: external
    i2s_din_pin: GPIO18
    channel: left
    sample_rate: 16000
    bits_per_sample: 32bit
