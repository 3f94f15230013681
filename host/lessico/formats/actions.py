"""The sections for the stock firmware: `acts`, with each row's `id=` and `do=`, and `uart`.

A row is an entry's index, or the number of a sentence's meaning. firmware/app/actions.c reads them.
"""

import re
import struct
from collections.abc import Mapping
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple, TypeGuard

from lessico.entry_options import EntryOptions
from lessico.errors import LessicoError
from lessico.formats.container import Sections, padded
from lessico.result import Result

DEFAULT_BAUD, LOWEST_BAUD, HIGHEST_BAUD = 9600, 300, 115_200
LONGEST_PULSE_MS = 24 * 3_600_000
FULL_DUTY = 10_000
MAX_ACTIONS = 65_535

# The Pico and the Pico 2 have the same pins.
PIN_COUNT = 30
PINS_IN_USE = {
    **dict.fromkeys((0, 1), "carries the UART"),
    **dict.fromkeys((18, 19, 20), "belongs to the microphone"),
    **dict.fromkeys((23, 24, 29), "is used inside the board"),
    25: "drives the board's LED",
}
_FREE_PINS = "GP2 to GP17, GP21, GP22 and GP26 to GP28"
_PWM_OUTPUTS = 16  # pins that are so far apart share one

_HEADER = struct.Struct("<4I")  # rows, actions, a bit for each pin, whether any row has an id
_ROW = struct.Struct("<IiHH")  # its number, its id or -1, its first action, how many
_ACTION = struct.Struct("<HHI")  # pin, kind, amount
_MILLISECONDS = {"ms": 1, "s": 1000, "min": 60_000, "h": 3_600_000}
_NUMBER = r"(\d{1,9}(?:[.,]\d{1,9})?)"
_FORMS = "high, low, toggle, pulse 200ms, pwm 40% or pwm {slot}"


class Kind(IntEnum):
    LOW = 0
    HIGH = 1
    TOGGLE = 2
    PULSE = 3  # the amount is in milliseconds
    PWM = 4  # in hundredths of a percent
    PWM_OF_SLOT = 5  # in the section, the amount is the offset of the slot's name


class Action(NamedTuple):
    pin: int
    kind: Kind
    amount: int = 0
    slot: str = ""

    def __str__(self) -> str:
        written = {
            Kind.PULSE: f"pulse {self.amount}ms",
            Kind.PWM: f"pwm {self.amount / 100:g}%",
            Kind.PWM_OF_SLOT: f"pwm {{{self.slot}}}",
        }
        return f"GP{self.pin} {written.get(self.kind, self.kind.name.lower())}"


class Row(NamedTuple):
    id: int | None
    actions: tuple[Action, ...]


def parse_actions(options: EntryOptions) -> tuple[Action, ...]:
    try:
        actions = tuple(_action(part.strip()) for part in options.do.split(";") if part.strip())
    except ValueError as error:
        raise LessicoError(f"{options.where}: {error}") from None
    pins = [action.pin for action in actions]
    if repeated := [pin for pin in pins if pins.count(pin) > 1]:
        raise LessicoError(
            f"{options.where}: GP{repeated[0]} has two actions, which would happen at the same "
            "moment; for high and then low, use `pulse 200ms`"
        )
    return actions


def _action(written: str) -> Action:
    parts = re.fullmatch(r"GP(?:IO)?\s*(\d{1,9})\b\s*(.*)", written, re.I | re.S)
    if not parts:
        raise ValueError(f"an action starts with its pin, as in `GP15 high`, not {written!r:.40}")
    pin, deed = int(parts[1]), parts[2]
    if pin >= PIN_COUNT or pin in PINS_IN_USE:
        why = PINS_IN_USE.get(pin, "is not a pin of the Pico")
        raise ValueError(f"GP{pin} {why}; the free pins are {_FREE_PINS}")
    if deed.lower() in ("low", "high", "toggle"):
        return Action(pin, Kind[deed.upper()])
    if pulse := re.fullmatch(rf"pulse\s*{_NUMBER}\s*(ms|s|min|h)", deed, re.I):
        milliseconds = _number(pulse[1]) * _MILLISECONDS[pulse[2].lower()]
        if not 1 <= milliseconds <= LONGEST_PULSE_MS:
            raise ValueError(f"a pulse lasts from 1ms to 24h, not {deed!r:.40}")
        return Action(pin, Kind.PULSE, round(milliseconds))
    if pwm := re.fullmatch(rf"pwm\s*{_NUMBER}\s*%", deed, re.I):
        if _number(pwm[1]) > 100:
            raise ValueError(f"a duty cycle is at most 100%, not {deed!r:.40}")
        return Action(pin, Kind.PWM, round(_number(pwm[1]) * 100))
    if slot := re.fullmatch(r"pwm\s*\{\s*([^{}\0]*[^{}\0\s])\s*\}\s*%?", deed, re.I):
        return Action(pin, Kind.PWM_OF_SLOT, slot=slot[1])
    raise ValueError(f"GP{pin} can do {_FORMS}, with ; between actions, not {deed!r:.40}")


def _number(written: str) -> float:
    if re.fullmatch(r"[1-9]\d*,\d{3}", written):
        raise ValueError(f"the comma of {written} could mean thousands or decimals; leave it out")
    return float(written.replace(",", "."))


def _check_pwm_outputs(options: Mapping[int, EntryOptions], rows: Mapping[int, Row]) -> None:
    users: dict[int, int] = {}
    for number, row in rows.items():
        for pin, kind, *_ in row.actions:
            if kind >= Kind.PWM and (other := users.setdefault(pin % _PWM_OUTPUTS, pin)) != pin:
                raise LessicoError(
                    f"{options[number].where}: GP{pin} shares its PWM output with GP{other}; "
                    "move one of them to another pin"
                )


def action_sections(options: Mapping[int, EntryOptions]) -> Sections:
    """The `acts` section, or nothing if no row has an id or an action."""
    rows = {n: Row(own.id, parse_actions(own)) for n, own in sorted(options.items())}
    rows = {n: row for n, row in rows.items() if row.id is not None or row.actions}
    if not rows:
        return {}
    _check_pwm_outputs(options, rows)
    actions, firsts = list[Action](), dict[tuple[Action, ...], int]()
    for number, row in rows.items():
        if row.actions not in firsts:
            firsts[row.actions] = len(actions)
            actions += row.actions
        if len(actions) > MAX_ACTIONS:
            raise LessicoError(
                f"{options[number].where}: past the limit of {MAX_ACTIONS:,} actions"
            )
    pins = sum({1 << action.pin for action in actions})
    has_ids = any(row.id is not None for row in rows.values())
    data = bytearray(_HEADER.pack(len(rows), len(actions), pins, has_ids))
    for number, (own_id, own) in rows.items():
        data += _ROW.pack(number, -1 if own_id is None else own_id, firsts[own], len(own))
    names, names_at = bytearray(), len(data) + len(actions) * _ACTION.size
    for pin, kind, amount, slot in actions:
        data += _ACTION.pack(pin, kind, names_at + len(names) if slot else amount)
        names += slot.encode() + b"\0" if slot else b""
    return {"acts": padded(bytes(data + names))}


@lru_cache(maxsize=1)
def _rows(section: bytes) -> dict[int, Row]:
    row_count, action_count, _, _ = _HEADER.unpack_from(section)
    actions_at = _HEADER.size + row_count * _ROW.size
    actions = []
    for number in range(action_count):
        pin, kind, amount = _ACTION.unpack_from(section, actions_at + number * _ACTION.size)
        if kind == Kind.PWM_OF_SLOT:
            name = section[amount : section.index(0, amount)].decode()
            actions.append(Action(pin, Kind(kind), slot=name))
        else:
            actions.append(Action(pin, Kind(kind), amount))
    return {
        number: Row(None if own_id < 0 else own_id, tuple(actions[first : first + count]))
        for number, own_id, first, count in _ROW.iter_unpack(section[_HEADER.size : actions_at])
    }


def rows_of(sections: Mapping[str, bytes]) -> Mapping[int, Row]:
    try:
        return _rows(sections["acts"]) if "acts" in sections else {}
    except (ValueError, struct.error):
        raise LessicoError("the image's table of actions is damaged; build it again") from None


def pins_of(sections: Mapping[str, bytes]) -> list[int]:
    return sorted({action.pin for row in rows_of(sections).values() for action in row.actions})


def describe(sections: Mapping[str, bytes], result: Result) -> dict[str, Any]:
    """What the stock firmware does on a result: {"id": 7, "do": ["GP15 pwm 40%"]}.

    `sections` are an Image's or a Device's. A key is absent if the result has nothing for it.
    """
    if result.status != "word" or result.row is None:
        return {}
    row = rows_of(sections).get(result.row, Row(None, ()))
    done = [str(own) for action in row.actions if (own := _filled(action, result.slots or {}))]
    return ({} if row.id is None else {"id": row.id}) | ({"do": done} if done else {})


def in_words(described: Mapping[str, Any]) -> str:
    """What `describe` gave, to follow a result's line: "  -> id 7; GP15 high", or nothing."""
    parts = [*([f"id {described['id']}"] if "id" in described else []), *described.get("do", [])]
    return f"  -> {'; '.join(parts)}" if parts else ""


def is_percentage(value: object) -> TypeGuard[float]:
    return isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value <= 100


def _filled(action: Action, slots: Mapping[str, Any]) -> Action | None:
    """A slot that was not said, or holds no percentage, leaves its pin as it is."""
    if action.kind != Kind.PWM_OF_SLOT:
        return action
    value = slots.get(action.slot)
    if not is_percentage(value):
        return None
    return Action(action.pin, Kind.PWM, round(value * 1_000_000) // 10_000)


def uart_section(baud: int) -> bytes:
    return struct.pack("<I", baud)


def baud_of(sections: Mapping[str, bytes]) -> int:
    return int.from_bytes(sections.get("uart", b"")[:4], "little") or DEFAULT_BAUD
