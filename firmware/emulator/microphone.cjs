// An INMP441 on the pins, bit by bit: 24 bits from the second clock after WS falls, changing on
// falling edges.
"use strict";
const { GPIOPinState } = require("rp2350js");

const [SCK, WS, SD] = [18, 19, 20];
const TO_24_BITS = 5; // which undoes the firmware's gain

class Microphone {
  constructor(chip) {
    this.samples = new Int16Array(0);
    this.played = 0;
    let [wasRight, bits, level] = [true, 0, false];
    chip.gpio[SCK].addListener((state) => {
      if (state === GPIOPinState.High) {
        const isRight = chip.gpio[WS].outputValue;
        if (wasRight && !isRight) {
          bits = this.samples[this.played++] << (TO_24_BITS + 8);
        }
        wasRight = isRight;
        return;
      }
      if (level !== bits < 0) {
        level = bits < 0;
        chip.gpio[SD].setInputValue(level);
      }
      bits <<= 1;
    });
  }

  play(samples) {
    [this.samples, this.played] = [samples, 0];
  }

  get isPlaying() {
    return this.played < this.samples.length;
  }
}

module.exports = { Microphone, MICROPHONE_PINS: [SCK, WS, SD] };
