"""The Pico's UF2 in rp2040py: through the boot ROM, over USB, and with a microphone on its pins."""

import struct
import subprocess
from functools import partial

import numpy as np
import pytest
from rp2040py.peripherals import usb as rp2040py_usb

from lessico.audio.files import read_clip
from lessico.errors import LessicoError
from lessico.formats import container
from lessico.recognizer import recognizer_for
from lessico_tools.device import containers, stock
from lessico_tools.device.boards import load_board
from lessico_tools.device.client import Device
from lessico_tools.device.link import Link
from lessico_tools.device.pico import usb_host
from lessico_tools.device.pico.chip import Chip
from lessico_tools.device.pico.emulator import flash_of
from lessico_tools.device.pico.usb_host import GET_DESCRIPTOR, UsbHost
from support import CLIPS, COMMAND, WORDS, build_image, random_image

PICO = load_board("pico")
SCK, WS, SD = 18, 19, 20


class Microphone:
    """An INMP441, bit by bit: 24 bits from the second clock after WS changes, on falling edges."""

    def __init__(self, chip, samples, channel=0):
        self.frames, self._levels = 0, (samples.astype(int) << 5).tolist()
        self._pins, self._channel = chip.rp2040.gpio, channel
        self._side, self._bits, self._level = None, 0, 0
        self._pins[SCK].add_listener(self._on_clock)
        # While the processor sleeps, rp2040py steps the PIO only once for each alarm.
        self._alarm = chip.rp2040.clock.create_alarm(lambda: again())
        again = partial(self._alarm.schedule, 98 * 8 + 1)  # its cycles take 8 ns
        chip.runs_pio = True
        again()
        chip.run_until(lambda: self.frames >= len(samples), "the microphone had been read")
        self._alarm.cancel()
        chip.runs_pio = False

    def _on_clock(self, high, _):
        if high:
            side = self._pins[WS].output_value
            if side != self._side:
                self._side = side
                if side == self._channel:
                    level = self._levels[self.frames] if self.frames < len(self._levels) else 0
                    self._bits = (level & 0xFFFFFF) << 8
                    self.frames += 1
        elif self._bits or self._level:
            if (level := self._bits >> 31) != self._level:
                self._level = level
                self._pins[SD].set_input_value(bool(level))
            self._bits = self._bits << 1 & 0xFFFFFFFF


class Pico:
    """A port that runs the board until it has answered, so that no test depends on time."""

    in_waiting = 1

    def __init__(self, flash, prepare=lambda chip: None):
        self.chip = Chip(flash)
        prepare(self.chip)
        self.host = UsbHost(self.chip)
        self.settle()
        self.host.set_open(True)
        self.settle()

    def settle(self):
        self.chip.run_a_moment()
        self.chip.run_until(lambda: self.chip.is_idle, "it slept")

    def wait(self, milliseconds):
        end = self.chip.rp2040.clock.nanos + milliseconds * 1e6
        self.chip.run_until(lambda: self.chip.rp2040.clock.nanos > end, "its time was up")

    def write(self, data):
        self.host.write(data)
        self.settle()

    def read(self, size=0):
        return self.host.read()

    def close(self):
        pass

    def device(self):
        return Device(Link(self, "pico", retry_after=60))

    def hear(self, samples, channel=0):
        Microphone(self.chip, samples, channel)
        self.settle()


def flash_with(image):
    return stock.firmware_before_image(PICO) + image.data.ljust(PICO.image_bytes, b"\xff")


def speech_of(clip, before=800):
    loud = np.flatnonzero(np.abs(clip.astype(int)) > np.abs(clip.astype(int)).max() // 30)
    return clip[max(loud[0] - before, 0) : loud[-1] + 800]


@pytest.fixture(scope="module")
def recordings(bench):
    """Real voices. Short words, since each second here takes most of a minute."""
    paths = sorted((bench.corpora / "eval" / "words").glob("*.opus"))
    paths.sort(key=lambda path: len(path.stem))
    return {path.stem: speech_of(read_clip(path)) for path in paths[:12]}


@pytest.mark.parametrize(("code", "model"), [("en", "en-small"), ("it", "multi")])
def test_sentences_get_the_model_of_their_language(lessico, tmp_path, code, model):
    path = tmp_path / "a.yaml"
    path.write_text(f"language: {code}\nintents: {{Play: {{data: [{{sentences: [radio]}}]}}}}")
    built = lessico("build", path, "--board", "pico", "-o", tmp_path / "a.lxi")
    assert f"model {model}," in built.out


@pytest.mark.slow
def test_a_real_clip_gives_the_hosts_scores(recordings):
    image, clip = build_image(list(recordings), "en-small"), min(recordings.values(), key=len)
    result = Pico(flash_with(image)).device().recognize(clip, threshold=0, nbest=5)
    assert result == recognizer_for(image, threshold=0, nbest=5).recognize(clip, 16000)
    assert result.nbest


@pytest.mark.slow
def test_the_commands_on_an_emulated_uf2(lessico, tmp_path):
    old, new = random_image(0), random_image(1, "neural")
    content = stock.firmware_before_image(PICO) + old.data
    (tmp_path / "a.uf2").write_bytes(containers.uf2(content, 0x10000000, PICO.uf2_family))
    (tmp_path / "new.lxi").write_bytes(new.data)
    command = [*COMMAND, "emulate", "--board", "pico", "a.uf2", "--flash-file", "kept"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as board:
        try:
            port = board.stdout.readline().strip()
            assert "verified" in lessico("flash", tmp_path / "new.lxi", "--port", port).out
        finally:
            board.terminate()
        assert board.wait(30) == 0
    device = Pico(flash_of(PICO, None, tmp_path / "kept", spotting=False)).device()
    clip = speech_of(read_clip(CLIPS / "kitchen.wav"))[:3200]
    assert device.recognize(clip, 0, 3) == recognizer_for(new, threshold=0, nbest=3).recognize(
        clip, 16000
    )


def test_emulate_refuses_a_uf2_that_cannot_boot(lessico, tmp_path):
    path = tmp_path / "a.uf2"
    for options, cause in (
        (["--board", "stm32f405"], "another board"),
        (["--board", "pico", "--address", hex(PICO.image_address)], "no firmware"),
    ):
        assert lessico("build", WORDS, "-o", path, *options).status == 0
        assert lessico("emulate", "--board", "pico", path).fails(cause)
    path.write_bytes(path.read_bytes()[:700])
    assert lessico("emulate", "--board", "pico", path).fails("not a whole")


@pytest.mark.slow
def test_a_power_cut_after_any_change_of_the_flash_leaves_one_of_the_two_images():
    old, new = random_image(0), random_image(1)
    pico, start = Pico(flash_with(old)), PICO.image_address - PICO.code_address
    flash, states = pico.chip.rp2040.flash, {}

    def on_chip_select(*_):
        states[bytes(flash[: start + 4 * 4096])] = None

    pico.chip.rp2040.qspi[1].add_listener(on_chip_select)
    pico.device().flash(new)
    found = [Pico(state.ljust(len(state) + 4096, b"\xff")).device().info for state in states]
    checksums = [info.image_checksum for info in found]
    assert len(checksums) > 4
    assert set(checksums) == {container.checksum(old.data), container.checksum(new.data)}
    assert checksums[-1] == container.checksum(new.data)


def test_a_request_that_comes_just_before_sleep_is_answered():
    pico = Pico(flash_with(random_image(0)))
    core = pico.chip.rp2040.core
    core.waiting = False
    for masked in (False, True):  # once round the main loop, to where it decides to sleep
        while core.pm != masked:
            core.execute_instruction()
    assert len(pico.host.ask(GET_DESCRIPTOR, 1 << 8, 18)) == 18


def test_the_boot_rom_refuses_a_second_stage_with_a_wrong_checksum():
    flash = bytearray(flash_with(random_image(0)))
    flash[252] ^= 1
    chip = Chip(bytes(flash))
    chip.run_until(lambda: chip.is_idle or chip.rp2040.core.cycles > 500_000, "its time was up")
    assert chip.rp2040.core.pc < 0x4000


def test_nothing_waits_for_a_sleeping_host(monkeypatch):
    pico = Pico(flash_with(random_image(0)))
    usb, suspended, resumed = pico.chip.rp2040.usb_ctrl, 4, 11
    # On the chip a write clears this bit, as TinyUSB relies on. rp2040py leaves that out.
    cleared = rp2040py_usb.SIE_WRITECLEAR_MASK | 1 << suspended
    monkeypatch.setattr(rp2040py_usb, "SIE_WRITECLEAR_MASK", cleared)

    def signal(status_bit):
        usb._sie_status |= 1 << status_bit
        usb._sie_status_updated()
        pico.wait(110)
        return pico.read()

    pico.read()
    assert signal(suspended) == b""  # the greeting falls due meanwhile
    assert not usb._sie_status & 1 << suspended
    assert signal(resumed) == b""
    pico.host.set_open(True)
    pico.wait(110)
    assert pico.read() == b"# lessico: listening\r\n"


@pytest.mark.parametrize(("slowest_bad", "kilobytes_per_second"), [(0, 50_000), (4, 12_500)])
def test_a_marginal_flash_is_read_more_slowly(slowest_bad, kilobytes_per_second):
    """Its errors lie in the image, so that the test of the firmware's own bytes passes."""
    flash, ssi_baudr = flash_with(random_image(0)), 0x14
    at = PICO.image_address - PICO.code_address + 100

    def spoil_fast_reads(chip):
        ssi = chip.rp2040.peripherals[0x18000]
        write = ssi.write_uint32

        def on_write(offset, value):
            if offset == ssi_baudr:
                chip.rp2040.flash[at] = flash[at] ^ (value <= slowest_bad)
            write(offset, value)

        ssi.write_uint32 = on_write

    info = Pico(flash, spoil_fast_reads).device().info
    assert (info.image_status, info.flash_kilobytes_per_second) == (0, kilobytes_per_second)


def test_the_clocks_are_200_and_48_mhz():
    written = {}

    def watch(chip):
        for name, address in (("system", 0x40028), ("usb", 0x4002C)):
            registers = written[name] = {}
            chip.rp2040.peripherals[address].write_uint32 = registers.__setitem__

    chip = Pico(flash_with(random_image(0)), watch).chip.rp2040
    megahertz = {
        name: 12 / pll[0] * pll[8] / (pll[12] >> 16) / (pll[12] >> 12 & 7)
        for name, pll in written.items()
    }
    assert megahertz == {"system": 200, "usb": 48}
    assert chip.clocks.peri_ctrl == 1 << 11 | 2 << 5  # from USB's PLL
    assert (chip.clocks.ref_ctrl, chip.clocks.sys_ctrl, chip.clocks.usb_ctrl) == (2, 1, 1 << 11)
    assert chip.read_uint32(0x40064000) >> 4 & 15 == 0b1100  # 1.15 V


def test_usb_alternates_its_packets_and_refuses_what_it_does_not_know():
    toggles = {offset: [] for offset in (0x80, 0x90, 0x94)}  # control in, data in, data out

    def watch(chip):
        updated = chip.rp2040.usb_ctrl.dpram_updated

        def note(offset, value):
            if offset in toggles and value & 1 << 10:
                toggles[offset].append(value >> 13 & 1)
            updated(offset, value)

        chip.rp2040.usb_ctrl.dpram_updated = note

    pico = Pico(flash_with(random_image(0)), watch)
    ask = partial(pico.host.ask, usb_host.GET_DESCRIPTOR)
    assert pico.chip.rp2040.read_uint32(0x50110000) == 1  # its address
    assert ask(0x301, 255)[2:].decode("utf-16-le") == "Lessico"
    with pytest.raises(LessicoError, match="refused"):
        ask(0x600, 10)  # high speed's qualifier
    for seen in toggles.values():
        seen.clear()
    configuration = ask(0x200, 255)
    assert (len(configuration), toggles[0x80]) == (configuration[2], [1, 0])
    pico.host.tell(usb_host.SET_LINE_CODING, 0, coding := struct.pack("<I3B", 9600, 0, 0, 8))
    assert pico.host.ask((0xA1, 0x21), 0, 7) == coding
    pico.host.tell(usb_host.SET_CONFIGURATION, 1)
    pico.device().hello()
    for seen in (toggles[0x90], toggles[0x94]):
        assert len(seen) > 2
        assert seen == [count % 2 for count in range(len(seen))]


@pytest.mark.parametrize(
    ("wiring", "cause"),
    [("good", None), ("open", "all zeros"), ("high", "all ones"), ("right", "right channel")],
)
def test_a_wrong_wire_is_named(wiring, cause):
    pico = Pico(flash_with(random_image(0)))
    device, samples = pico.device(), np.random.default_rng(0).integers(-9999, 9999, 100)
    if wiring == "high":
        pico.chip.rp2040.gpio[SD].set_input_value(True)
    pico.hear(samples * (wiring in ("good", "right")), channel=wiring == "right")
    reading = device.monitor()
    assert cause in reading.fault() if cause else reading.fault() is None
    if wiring == "good":
        heard = samples[: reading.samples]
        assert (reading.lowest, reading.highest) == (heard.min(), heard.max())
