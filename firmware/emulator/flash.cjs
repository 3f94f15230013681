// A flash chip behind the direct mode of the RP2350's QMI, which rp2350js leaves unconnected.
"use strict";
const { BasePeripheral } = require("rp2350js");

const [DIRECT_CSR, DIRECT_TX, DIRECT_RX] = [0, 4, 8];
const [EN, ASSERT_CS0N, TXEMPTY, RXEMPTY] = [1, 1 << 2, 1 << 11, 1 << 16];
const STATUS_BITS = 0x1f7c02;
const [PAGE_PROGRAM, WRITE_ENABLE, SECTOR_ERASE, READ_STATUS_2] = [0x02, 0x06, 0x20, 0x35];
const [PAGE_BYTES, SECTOR_BYTES, QUAD_ENABLED] = [256, 4096, 2];

class FlashController extends BasePeripheral {
  constructor(chip) {
    super(chip, "QMI");
    this.flash = chip.flash;
    this.registers = new Map([[DIRECT_CSR, 0]]);
    this.command = [];
    this.received = [];
    this.mayWrite = false;
  }

  get isMapped() {
    return !(this.registers.get(DIRECT_CSR) & EN);
  }

  readUint32(offset) {
    if (offset === DIRECT_CSR) {
      return this.registers.get(offset) | TXEMPTY | (this.received.length ? 0 : RXEMPTY);
    }
    return (offset === DIRECT_RX ? this.received.shift() : this.registers.get(offset)) ?? 0;
  }

  writeUint32(offset, value) {
    const isSelected = this.registers.get(DIRECT_CSR) & ASSERT_CS0N;
    if (offset === DIRECT_TX) {
      const isNotPushed = value & (1 << 20);
      if (!isNotPushed) {
        this.received.push(this.command[0] === READ_STATUS_2 ? QUAD_ENABLED : 0);
      }
      if (isSelected) {
        this.command.push(value & 0xff);
      }
      return;
    }
    this.registers.set(offset, offset === DIRECT_CSR ? value & ~STATUS_BITS : value);
    if (offset === DIRECT_CSR && isSelected && !(value & ASSERT_CS0N)) {
      this.carryOut(...this.command.splice(0));
    }
  }

  carryOut(command, high, middle, low, ...data) {
    const address = (high << 16) | (middle << 8) | low;
    if (command === SECTOR_ERASE && this.mayWrite) {
      const start = address - (address % SECTOR_BYTES);
      this.flash.fill(0xff, start, start + SECTOR_BYTES);
    } else if (command === PAGE_PROGRAM && this.mayWrite) {
      data.forEach((byte, i) => (this.flash[address - low + ((low + i) % PAGE_BYTES)] &= byte));
    }
    this.mayWrite = command === WRITE_ENABLE;
  }
}

module.exports = { FlashController };
