# The grammar of the development set. Its sentences are model-written.
language: en
skip_words: [please, can you, would you, could you]
expansion_rules:
  put: (put|turn|switch)
intents:
  Start: {data: [{sentences: ["<put> on [the] {thing}", "<put> [the] {thing} on", "{thing} on"]}]}
  Stop: {data: [{sentences: ["<put> off [the] {thing}", "<put> [the] {thing} off", "{thing} off"]}]}
  Lamps: {data: [{sentences: ["<put> {state} [the] lamp[s] in [the] {room}", "<put> [the] {room} lamp[s] {state}", "<put> {state} [the] {room} lamp[s]"]}]}
  Level: {data: [{sentences: ["(set|change) [the] {room} [lamp[s]] to {0..100:level} percent"]}]}
  Bolt: {data: [{sentences: ["lock [the] {store}"]}]}
  Unbolt: {data: [{sentences: ["unlock [the] {store}"]}]}
  Open: {data: [{sentences: ["(open|raise) [the] {hatch}"]}]}
  Close: {data: [{sentences: ["(close|lower) [the] {hatch}"]}]}
  Ask: {data: [{sentences: ["is [the] {hatch} (open|closed)"]}]}
  Water: {data: [{sentences: ["(set|warm) [the] (water|boiler) to {30..60:degrees} [degrees]"]}]}
  Remind: {data: [{sentences: ["(remind|wake) me in {1..80:minutes} minute[s]", "start [a] {1..80:minutes} minute countdown"]}]}
  Forget: {data: [{sentences: ["(clear|stop) [the] countdown"]}]}
  Music: {data: [{sentences: ["[turn] [the] music {way}"]}]}
lists:
  state: {values: [{in: "on", out: "on"}, {in: "off", out: "off"}]}
  way: {values: [up, down]}
  room: {values: [cellar, attic, study, workshop, pantry, guest room, play room, laundry, landing, shed]}
  store: {values: [tool box, safe, top drawer, bottom drawer]}
  hatch: {values: [window, vent, shutters, awning, loft hatch]}
  thing: {values: [oven, toaster, table lamp, wall lamp, drill, freezer, mixer, fountain, blanket, stereo, monitor, router, dryer, iron, grill, air filter, water heater, camera]}
