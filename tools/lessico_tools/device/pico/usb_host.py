"""The computer at the other end of an emulated Pico's USB cable."""

import struct
from collections import defaultdict

from lessico.errors import LessicoError
from lessico_tools.device.pico.chip import Chip

_PACKET_BYTES = 64
_CONTROL_IN_BUFFER, _STALL = 0x80, 1 << 11

# A request's type and number.
GET_DESCRIPTOR, SET_ADDRESS, SET_CONFIGURATION = (0x80, 6), (0x00, 5), (0x00, 9)
SET_LINE_CODING, SET_LINE_STATE = (0x21, 0x20), (0x21, 0x22)

_DEVICE, _CONFIGURATION, _ENDPOINT, _BULK, _DTR_AND_RTS = 1, 2, 5, 2, 3


class UsbHost:
    """Makes the requests that an operating system does, and then carries the serial line."""

    def __init__(self, chip: Chip) -> None:
        self._chip, self._usb = chip, chip.rp2040.usb_ctrl
        self._packets: defaultdict[int, list[bytes]] = defaultdict(list)
        self._expecting: set[int] = set()
        self._unsent = bytearray()
        self._in = self._out = -1
        self._usb.on_usb_enabled = self._usb.reset_device
        self._usb.on_endpoint_write = lambda at, data: self._packets[at].append(bytes(data))
        self._usb.on_endpoint_read = self._on_ready
        was_reset: list[bool] = []
        self._usb.on_reset_received = lambda: was_reset.append(True)
        chip.run_until(lambda: was_reset, "USB started")
        self._enumerate()

    def _enumerate(self) -> None:
        self.ask(GET_DESCRIPTOR, _DEVICE << 8, _PACKET_BYTES)
        self.tell(SET_ADDRESS, 1)
        size = self.ask(GET_DESCRIPTOR, _CONFIGURATION << 8, 9)[2]
        parts = self.ask(GET_DESCRIPTOR, _CONFIGURATION << 8, size)
        while len(parts) > 3 and parts[0]:
            if (parts[1], parts[3]) == (_ENDPOINT, _BULK) and parts[2] & 0x80:
                self._in = parts[2] & 0x0F
            elif (parts[1], parts[3]) == (_ENDPOINT, _BULK):
                self._out = parts[2]
            parts = parts[parts[0] :]
        self.tell(SET_CONFIGURATION, 1)
        self.tell(SET_LINE_CODING, 0, struct.pack("<I3B", 115200, 0, 0, 8))

    def set_open(self, is_open: bool) -> None:
        self.tell(SET_LINE_STATE, _DTR_AND_RTS if is_open else 0)

    def ask(self, request: tuple[int, int], value: int, length: int) -> bytes:
        self._set_up(request, value, length)
        answer = packet = self._control_packet()
        while len(packet) == _PACKET_BYTES and len(answer) < length:
            answer += (packet := self._control_packet())
        self._send_control(b"")
        return answer

    def tell(self, request: tuple[int, int], value: int, data: bytes = b"") -> None:
        self._set_up(request, value, len(data))
        if data:
            self._send_control(data)
        self._control_packet()

    def write(self, data: bytes) -> None:
        self._unsent += data
        self._send_data()

    def read(self) -> bytes:
        return b"".join(self._packets.pop(self._in, []))

    def _on_ready(self, endpoint: int, _: int) -> None:
        self._expecting.add(endpoint)
        self._send_data()

    def _send_data(self) -> None:
        if self._unsent and self._out in self._expecting:
            self._expecting.remove(self._out)
            self._usb.endpoint_read_done(self._out, bytes(self._unsent[:_PACKET_BYTES]))
            del self._unsent[:_PACKET_BYTES]

    def _set_up(self, request: tuple[int, int], value: int, length: int) -> None:
        self._chip.rp2040.usb_dpram[_CONTROL_IN_BUFFER : _CONTROL_IN_BUFFER + 4] = bytes(4)
        self._usb.send_setup_packet(struct.pack("<2B3H", *request, value, 0, length))

    def _is_refused(self) -> bool:
        (control,) = struct.unpack_from("<I", self._chip.rp2040.usb_dpram, _CONTROL_IN_BUFFER)
        return bool(control & _STALL)

    def _control_packet(self) -> bytes:
        self._chip.run_until(lambda: self._packets[0] or self._is_refused(), "it answered on USB")
        if not self._packets[0]:
            raise LessicoError("the emulated Pico refused a USB request")
        return self._packets[0].pop(0)

    def _send_control(self, data: bytes) -> None:
        self._chip.run_until(lambda: 0 in self._expecting, "it took a USB packet")
        self._expecting.remove(0)
        self._usb.endpoint_read_done(0, data)
        self._chip.run_until(lambda: not self._usb.endpoint_read_alarms[0].buffers, "it read USB")
