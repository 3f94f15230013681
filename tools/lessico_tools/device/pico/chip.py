"""An RP2040 that starts in its boot ROM, as after power-on."""

from collections.abc import Callable
from typing import Any, cast

from lessico.errors import LessicoError

_LONGEST_RUN_NANOS = 10e9
_MOMENT_NANOS = 700_000  # out of step with the firmware's tick
_USB_NANOS = 100_000  # rp2040py finishes any USB transfer sooner
_FLASH_SELECT = 1
_PIO0 = 0x50200


class _Quiet:
    """In place of rp2040py's logger, which reports every register that it does not model."""

    def __getattr__(self, _: str) -> Callable[..., None]:
        return lambda *_: None


class _Watched:
    """A peripheral that calls a function after each write."""

    def __init__(self, peripheral: Any, on_write: Callable[[], None]) -> None:
        self._peripheral, self._on_write = peripheral, on_write
        self.read_uint32 = peripheral.read_uint32

    def write_uint32_atomic(self, offset: int, value: int, kind: int) -> None:
        self._peripheral.write_uint32_atomic(offset, value, kind)
        self._on_write()


class Chip:
    """It runs only inside `run_until`. Its PIO, and so its microphone, stands still by default."""

    def __init__(self, flash: bytes) -> None:
        try:
            from rp2040py.device.bootrom import BOOTROM_B1
            from rp2040py.execute_batch import execute_batch
            from rp2040py.simulator import Simulator
        except ImportError:
            raise LessicoError(
                'emulating the Pico needs rp2040py:  pip install ".[pico]"'
            ) from None
        self._simulator = Simulator()
        self._execute = execute_batch
        self._flash_size = len(flash)
        self.rp2040 = cast(Any, self._simulator.rp2040)
        self.runs_pio = False
        self.rp2040.logger = _Quiet()
        self.rp2040.load_bootrom(BOOTROM_B1)
        self.rp2040.flash[: len(flash)] = flash
        self.rp2040.qspi[_FLASH_SELECT].set_input_value(True)  # BOOTSEL is not pressed
        self.rp2040.peripherals[_PIO0] = _Watched(self.rp2040.pio[0], self._hold_or_free_pio)
        self._moment_end = self.rp2040.clock.create_alarm(self._stop)
        core = self.rp2040.core
        core.sp, core.pc = BOOTROM_B1[0], BOOTROM_B1[1] & ~1

    @property
    def flash(self) -> bytes:
        return bytes(self.rp2040.flash[: self._flash_size])

    @property
    def is_idle(self) -> bool:
        """Asleep, with nothing to wake it but its timers."""
        return bool(self.rp2040.core.waiting and self.rp2040.clock.nanos_to_next_alarm > _USB_NANOS)

    def _stop(self) -> None:
        self._simulator.stopped = True

    def run_a_moment(self) -> None:
        self._simulator.stopped = False
        self._hold_or_free_pio()
        self._moment_end.schedule(_MOMENT_NANOS)
        self._execute(self._simulator, 1)
        self._moment_end.cancel()
        # A real WFI returns at once if an interrupt is already pending; rp2040py's sleeps on.
        core = self.rp2040.core
        if core.pending_interrupts & core.enabled_interrupts:
            core.waiting = False

    def _hold_or_free_pio(self) -> None:
        pio = self.rp2040.pio[0]
        pio.stopped = not (self.runs_pio and pio.machines[0].enabled)

    def run_until(self, condition: Callable[[], object], what: str) -> None:
        limit = self.rp2040.clock.nanos + _LONGEST_RUN_NANOS
        while not condition():
            if self.rp2040.clock.nanos > limit:
                raise LessicoError(f"the emulated Pico stopped before {what}")
            self.run_a_moment()
