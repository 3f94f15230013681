// A Pico or Pico 2 in rp2350js:  node board.cjs pico|pico2 FLASH_FILE
//
// Each line of input is a request in JSON, and gets a line of JSON in reply. Between requests the
// board's time stands still. tools/lessico_tools/device/pico/node_board.py is the other side.
"use strict";
const fs = require("fs");
const readline = require("readline");
const { GPIOPinState, RP2040, RP2350, USBCDC } = require("rp2350js");
const { stepWithDsp } = require("./dsp.cjs");
const { FlashController } = require("./flash.cjs");
const { Microphone, MICROPHONE_PINS } = require("./microphone.cjs");

const [name, flashFile] = process.argv.slice(2);
const isPico2 = name === "pico2";
const chip = isPico2 ? new RP2350({ coreArch: "arm" }) : new RP2040();
const [core] = chip.core;
const { clock } = chip;
const [pio] = chip.pio;
const [machine] = pio.machines;
const NANOS_PER_CYCLE = 1e9 / (chip.clkSys = isPico2 ? 150e6 : 200e6);
const [QMI, FLASH_START, FLASH_END] = [0x400d0, 0x10000000, 0x20000000];
const WATCHDOG = isPico2 ? 0x400d8 : 0x40058;
const [SLICE_NANOS, QUIET_NANOS, LONGEST_BUSY_NANOS, SAMPLE_NANOS] = [1e5, 2.5e6, 10e9, 62500];
const DTR_AND_RTS = 3;

chip.logger = { debug() {}, info() {}, warn() {}, error() {} };
chip.clkPeri = 48e6;
chip.pwm.channels.forEach(({ timer }) => (timer.frequency = chip.clkSys)); // or 125 MHz
const content = fs.readFileSync(flashFile);
chip.flash.set(content);
const controller = isPico2 ? (chip.peripherals[QMI] = new FlashController(chip)) : null;
if (!isPico2) {
  core.PC = FLASH_START; // the second stage: this emulator's RP2040 cannot boot from its ROM
}
chip.peripherals[WATCHDOG].onWatchdogTrigger = () => {
  throw new Error("the watchdog restarted the chip");
};

const microphone = new Microphone(chip);
const usb = new USBCDC(chip.usbCtrl);
const [usbIn, uartIn, usbOut, uartOut, edges] = [[], [], [], [], []];
let isConnected = false;
let busyAt = 0; // when a byte last moved, or the processor last had much to do
// rp2350js addresses this request to the device, where the class wants an interface.
usb.cdcSetControlLineState = (lines = DTR_AND_RTS) => {
  chip.usbCtrl.sendSetupPacket(Uint8Array.of(0x21, 0x22, lines, 0, 0, 0, 0, 0));
  usb.initialized = true;
};
usb.onDeviceConnected = () => (isConnected = true);
usb.onSerialData = (bytes) => {
  usbOut.push(...bytes);
  busyAt = clock.nanos;
};
chip.uart[0].onByte = (byte) => {
  uartOut.push(byte);
  busyAt = clock.nanos;
};
chip.gpio.forEach((pin, number) => {
  if (!MICROPHONE_PINS.includes(number)) {
    pin.addListener((state) => edges.push([number, clock.nanos / 1e6, GPIOPinState[state]]));
  }
});

function hasInterrupt() {
  return isPico2
    ? core.ppb().nvicPending[0] & core.ppb().nvicEnabled[0]
    : core.pendingInterrupts & core.enabledInterrupts;
}

// A real WFI ends when an interrupt is pending, even one that is masked.
function isAsleep() {
  core.waiting &&= !hasInterrupt();
  return core.waiting;
}

function execute() {
  if (!isPico2) {
    return core.executeInstruction();
  }
  if (core.PC >= FLASH_START && core.PC < FLASH_END && !controller.isMapped) {
    throw new Error("code in the flash ran while the flash took commands");
  }
  // rp2350js would not look again for an interrupt that came while they were masked.
  if (hasInterrupt() && !core.regs.primask && !core.regs.ipsr && core.checkForInterrupts()) {
    return 12;
  }
  return stepWithDsp(chip, core);
}

// The PIO, which is most of the emulator's work, runs only while there is sound to play.
let pioPhase = 0; // in 256ths of a cycle
function step(untilNanos) {
  const hears = microphone.isPlaying && machine.enabled;
  let cycles;
  if (isAsleep()) {
    const nanos = Math.min(clock.nanosToNextAlarm || Infinity, untilNanos - clock.nanos);
    const toAlarm = Math.ceil(nanos / NANOS_PER_CYCLE);
    cycles = hears ? Math.min(toAlarm, Math.ceil((machine.clockDiv - pioPhase) / 256)) : toAlarm;
  } else {
    cycles = execute();
  }
  for (pioPhase += hears ? 256 * cycles : 0; pioPhase >= machine.clockDiv && hears; ) {
    pioPhase -= machine.clockDiv;
    machine.curClockPhase = machine.clockDiv - 256;
    machine.step();
    pio.checkChangedPins();
  }
  clock.tick(cycles * NANOS_PER_CYCLE);
}

function passInput() {
  while (usbIn.length && isConnected && !usb.txFIFO.full) {
    usb.sendSerialByte(usbIn.shift());
  }
  while (uartIn.length && !chip.uart[0].rxFIFO.full) {
    chip.uart[0].feedByte(uartIn.shift());
  }
  const isWaiting = usbIn.length + uartIn.length > 0 || !usb.txFIFO.empty;
  if (isWaiting || !chip.uart[0].rxFIFO.empty || microphone.isPlaying || !isConnected) {
    busyAt = clock.nanos;
  }
}

// For at least so long, and then until the firmware has dealt with everything.
function run(milliseconds) {
  const end = clock.nanos + milliseconds * 1e6 + microphone.samples.length * SAMPLE_NANOS;
  busyAt = clock.nanos;
  do {
    passInput();
    let hasSlept = false;
    for (const next = clock.nanos + SLICE_NANOS; clock.nanos < next; ) {
      step(next);
      hasSlept ||= core.waiting;
    }
    busyAt = hasSlept ? busyAt : clock.nanos;
    if (clock.nanos > end + LONGEST_BUSY_NANOS) {
      throw new Error(`the firmware is stuck, at 0x${core.PC.toString(16)}`);
    }
  } while (clock.nanos < end || clock.nanos < busyAt + QUIET_NANOS || !isAsleep());
  microphone.play(new Int16Array(0));
}

function serve(request) {
  if (request.open !== undefined) {
    usb.cdcSetControlLineState(request.open ? DTR_AND_RTS : 0);
  }
  Buffer.from(request.usb ?? "", "hex").forEach((byte) => usbIn.push(byte));
  Buffer.from(request.uart ?? "", "hex").forEach((byte) => uartIn.push(byte));
  microphone.play(new Int16Array(new Uint8Array(Buffer.from(request.samples ?? "", "hex")).buffer));
  run(request.milliseconds ?? 0);
  if (request.save) {
    fs.writeFileSync(flashFile, chip.flash.subarray(0, content.length));
  }
  return {
    usb: Buffer.from(usbOut.splice(0)).toString("hex"),
    uart: Buffer.from(uartOut.splice(0)).toString("hex"),
    edges: edges.splice(0),
    milliseconds: clock.nanos / 1e6,
    baud: chip.uart[0].baudRate,
  };
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  try {
    console.log(JSON.stringify(serve(JSON.parse(line))));
  } catch (error) {
    console.log(JSON.stringify({ error: error.message }));
  }
});
