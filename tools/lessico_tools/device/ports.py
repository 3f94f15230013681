"""Finding and opening serial ports."""

import errno

import serial
from serial.tools import list_ports

from lessico.errors import LessicoError
from lessico_tools.device.link import Link

BAUD = 115200

_NO_PORT = "no such port; check the cable, and list ports with  pyserial-ports"
_IN_USE = "it is in use; close any serial monitor"
_ADVICE = {
    errno.EACCES: "permission denied; on Linux, join the group that owns it (often dialout)",
    errno.ENOENT: _NO_PORT,
    errno.EBUSY: _IN_USE,
    errno.EAGAIN: _IN_USE,
}
# On Windows pyserial gives no number, only the error's repr, whose text is in the user's language.
# A port that another program holds is "access denied" there.
_WINDOWS_ADVICE = {"PermissionError(": _IN_USE, "FileNotFoundError(": _NO_PORT}


def only_port() -> str:
    """The USB serial port, if there is just one."""
    found = sorted(str(port.device) for port in list_ports.comports() if port.vid is not None)
    if len(found) == 1:
        return found[0]
    if found:
        raise LessicoError(f"several serial ports: choose one of {', '.join(found)} with --port")
    raise LessicoError("no USB serial port found; plug the board in, or name one with --port")


def open_link(name: str) -> Link:
    try:
        port = serial.serial_for_url(name, BAUD, timeout=0.05, write_timeout=5, exclusive=True)
    except (OSError, ValueError, TypeError, KeyError) as error:
        cause = str(error).removeprefix(f"Could not open port {name}: ")
        on_windows = (advice for kind, advice in _WINDOWS_ADVICE.items() if kind in cause)
        advice = _ADVICE.get(getattr(error, "errno", 0)) or next(on_windows, cause)
        raise LessicoError(f"cannot open {name}: {advice}") from None
    return Link(port, name)
