// The instructions that the firmware uses and rp2350js lacks, from Arm's DSP extension, and those
// that it gets wrong: its USAT allows a bit too many, and its SMLAL rounds. With these, the emulator
// runs the very bytes that a Pico 2 gets. The Q flag, which the firmware never reads, is left alone.
"use strict";
const { conditionPassed } = require("rp2350js");

const NO_REGISTER = 15;
const [SATURATIONS, EXTENSIONS, MULTIPLICATIONS] = [0xf3, 0xfa, 0xfb]; // their first bytes

const half = (word, isTop) => (isTop ? word >> 16 : (word << 16) >> 16);
const byte = (word, at, isSigned) => (isSigned ? (word << (24 - at)) >> 24 : (word >>> at) & 0xff);

// SXTAH, UXTAH, SXTAB16, UXTAB16, SXTAB and UXTAB; or with no register to add, SXTH and so on.
function extend(kind, added, source, rotation) {
  const word = rotation ? (source >>> rotation) | (source << (32 - rotation)) : source;
  const isSigned = kind % 2 === 0;
  if (kind < 2) {
    return added + (isSigned ? half(word, false) : word & 0xffff);
  }
  if (kind < 4) {
    const low = added + byte(word, 0, isSigned);
    return (((added >>> 16) + byte(word, 16, isSigned)) << 16) | (low & 0xffff);
  }
  return added + byte(word, 0, isSigned);
}

function unsignedSaturate(word, first, second) {
  const shift = ((second >> 10) & 0x1c) | ((second >> 6) & 3);
  const shifted = first & 0x20 ? word >> shift : word << shift;
  return Math.min(Math.max(shifted, 0), 2 ** (second & 31) - 1);
}

// SMLAL and UMLAL.
function accumulateLong(r, first, second) {
  const wide = (word) => BigInt(first & 0x20 ? word >>> 0 : word | 0);
  const sum = (BigInt(r[(second >> 8) & 15]) << 32n) + BigInt(r[second >> 12] >>> 0);
  return BigInt.asUintN(64, sum + wide(r[first & 15]) * wide(r[second & 15]));
}

// The value for the destination register, a BigInt for two, or undefined for any other instruction.
function resultOf(r, first, second) {
  const kind = (first >> 4) & 15;
  const n = first & 15;
  const m = r[second & 15];
  if (first >> 8 === SATURATIONS) {
    const isUsat = (first & 0xd0) === 0x80 && !(second & 0x8020);
    return isUsat ? unsignedSaturate(r[n], first, second) : undefined;
  }
  if (first >> 8 === EXTENSIONS) {
    const isExtension = kind < 6 && (second & 0xf0c0) === 0xf080;
    const added = n === NO_REGISTER ? 0 : r[n];
    return isExtension ? extend(kind, added, m, ((second >> 4) & 3) * 8) : undefined;
  }
  if ((kind === 12 || kind === 14) && !(second & 0xf0)) {
    return accumulateLong(r, first, second);
  }
  if (kind < 2 || kind > 4 || second & 0xe0) {
    return undefined;
  }
  const sum = second >> 12 === NO_REGISTER ? 0 : r[second >> 12];
  const isSwapped = (second & 0x10) !== 0;
  if (kind === 3) {
    return sum + Math.floor(((r[n] | 0) * half(m, isSwapped)) / 65536); // SMLAWy and SMULWy
  }
  const lows = half(r[n], false) * half(m, isSwapped);
  const tops = half(r[n], true) * half(m, !isSwapped);
  return sum + (kind === 2 ? lows + tops : lows - tops); // SMLAD and SMUAD; SMLSD and SMUSD
}

// Runs one instruction of a Cortex-M33, and returns its cycles.
function stepWithDsp(chip, core) {
  const { regs } = core;
  const first = chip.readUint16(regs.pc);
  const group = first >> 8;
  if (group !== SATURATIONS && group !== EXTENSIONS && group !== MULTIPLICATIONS) {
    return core.executeInstruction();
  }
  const second = chip.readUint16(regs.pc + 2);
  const result = resultOf(regs.r, first, second);
  if (result === undefined) {
    return core.executeInstruction();
  }
  const { itState } = regs;
  const applies = !itState || conditionPassed(regs, itState >> 4);
  if (applies && typeof result === "bigint") {
    regs.r[second >> 12] = Number(result & 0xffffffffn);
    regs.r[(second >> 8) & 15] = Number(result >> 32n);
  } else if (applies) {
    regs.r[(second >> 8) & 15] = result >>> 0;
  }
  regs.itState = itState & 7 ? (itState & 0xe0) | ((itState << 1) & 0x1f) : 0;
  regs.pc += 4;
  return 1;
}

module.exports = { stepWithDsp };
