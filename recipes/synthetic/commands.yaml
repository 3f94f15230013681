# What the synthetic voices of training say. The texts are model-written.

# Kokoro pads each clip with silence that costs as much as speech, so its clips hold several phrases.
voices:
  kokoro: {clips: 330, phrases: 5}
  en_GB-cori-high: {clips: 350, phrases: 1}
  en_US-ljspeech-medium: {clips: 500, phrases: 1}

# None of these is in eval/home or in the development set. The tints are voices of other languages.
kokoro:
  voices: af_aoede af_kore af_sky am_fenrir am_michael bf_isabella bm_daniel
  tints: >-
    ef_dora em_alex ff_siwis hf_alpha hf_beta hm_omega hm_psi if_sara im_nicola jf_alpha
    jf_gongitsune jf_nezumi jm_kumo pf_dora pm_alex zf_xiaobei zf_xiaoni zm_yunjian zm_yunxi zm_yunyang

commands:
  - "{turn} {state} the {thing}"
  - "{turn} {state} the {thing}"
  - "{turn} {state} {thing}"
  - "{turn} the {thing} {state}"
  - "{turn} it {state}"
  - "{turn} {state} the {place} {thing}"
  - "{place} {thing} {state}"
  - "{thing} {state}"
  - "{thing} {way}"
  - "{verb} the {thing}"
  - "{verb} the {place} {thing}"
  - "{doubt} {verb} the {thing}"
  - "{doubt} {turn} {state} the {thing}"
  - "{verb} it {when}"
  - "{setting} {number}"
  - "{setting} to {number}"
  - "set it to {number} {unit}"
  - "set the {setting} to {number}"
  - "make it {number} {unit}"
  - "for {number} {unit}"
  - "{number} {unit}"
  - "{number} {unit}"
  - "go {way} by {number}"

controls: >-
  {number}, {number}, {number}, {number}, {number}, {number}, {number}, {number}, {number}, {number},
  {digit}, {digit}, {digit}, {digit}, {digit}, {digit}, {state}, {state}, {state}, {state}, {state},
  {way}, {way}, {way}, {way}, {way}, {way}, {verb}, {verb}, {verb}, {verb}, {verb}, {verb},
  {answer}, {answer}, {answer}, {answer}, {answer}, {answer}

values:
  turn: turn, turn, turn, switch, switch, put
  state: on, off
  way: up, down, left, right, forward, back, higher, lower, louder, faster, slower, next
  digit: zero, one, two, three, four, five, six, seven, eight, nine, ten
  answer: yes, no, stop, go, okay, cancel, help, wait, again, enter, done, home, hello, menu
  verb: >-
    open, close, lock, unlock, start, stop, pause, play, mute, unmute, arm, disarm, raise, dim,
    reset, check, shut, enable, disable, call, find, show
  doubt: don't, do not, never, did you, should I, can you, please, why did you, do I
  when: now, later, tomorrow, tonight, again, at noon, in a minute, please
  setting: volume, speed, channel, level, brightness, temperature, timer, floor, power, position
  unit: percent, percent, degrees, degrees, minutes, minutes, seconds, hours, watts, steps
  place: >-
    front, back, side, main, upstairs, outside, kitchen, bedroom, bathroom, office, hall, yard,
    garage, desk, night, north, second
  thing: >-
    light, lights, light, lights, fan, heating, door, gate, motor, pump, radio, alarm, plug, screen,
    engine, valve, sensor, laser, belt, horn, power, sound, music, battery, socket, switch, display,
    cooler, vacuum, speaker, blinds, lock, timer, machine, computer, television, water, gas, tap
