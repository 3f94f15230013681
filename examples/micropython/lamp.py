"""A lamp on another board, in MicroPython, for a Pico with examples/dimmer.yaml.

The pins are those of a second Pico: its GP1 goes to the listening one's GP0, and its GP0 to GP1.
"""

import time

from machine import PWM, UART, Pin

LAMP_ON, LAMP_OFF, DIM = 1, 2, 3
LONGEST_LINE = 1024


def parse_heard(line: bytes) -> tuple | None:
    """The id, the words and the slots. None for any other line, or for one that is damaged."""
    fields = line.split(b"\t")
    checksum = f"{sum(line[:-2]) % 256:02X}".encode()
    if fields[0] != b"heard" or len(fields) < 4 or fields[-1] != checksum:
        return None
    slots = dict(field.decode().split("=", 1) for field in fields[3:-1])
    return int(fields[1]), fields[2].decode(), slots


def lines_from(uart: UART) -> object:
    unfinished = b""
    while True:
        lines = (unfinished + (uart.read() or b"")).split(b"\n")
        unfinished = lines.pop()[-LONGEST_LINE:]
        for line in lines:
            yield line.rstrip(b"\r")
        time.sleep_ms(5)


def main() -> None:
    uart = UART(0, baudrate=9600, tx=Pin(0), rx=Pin(1))
    lamp, percent = PWM(Pin(15), freq=1000, duty_u16=0), 0
    uart.write(b"\nunmute\nstatus\n")
    for line in lines_from(uart):
        if heard := parse_heard(line):
            number, words, slots = heard
            if number == DIM:
                percent = int(slots["brightness"])
            elif number in (LAMP_ON, LAMP_OFF):
                percent = 100 if number == LAMP_ON else 0
            lamp.duty_u16(percent * 65535 // 100)
            print(f"{words}: {percent}")
        if heard or line == b"ready":
            uart.write(b"menu\n" if percent else f"menu {LAMP_ON} {DIM}\n".encode())


main()
