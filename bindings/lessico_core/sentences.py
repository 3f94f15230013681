"""lx_sentence, from the core or in a device's JSON."""

import json
from typing import Any, NamedTuple

from lessico_core._native import ffi, lib


class Sentence(NamedTuple):
    """A wake phrase is one with no intent."""

    words: str
    intent: str | None = None
    slots: dict[str, Any] | None = None

    @staticmethod
    def from_core(own: Any) -> "Sentence":
        slots = {text_of(slot.name): _value(slot) for slot in own.slots[0 : own.slot_count]}
        return Sentence(text_of(own.words), text_of(own.intent), slots)

    @staticmethod
    def from_json(written: bytes) -> "Sentence":
        """Raises ValueError if it is not one."""
        fields = json.loads(written.decode(errors="replace"))
        if not isinstance(fields, dict) or not isinstance(fields.get("word"), str):
            raise ValueError("not a sentence")
        return Sentence(fields["word"], fields.get("intent"), fields.get("slots"))


def text_of(characters: Any) -> str:
    return bytes(ffi.string(characters)).decode(errors="replace")


def _value(slot: Any) -> Any:
    if slot.kind == lib.LX_SLOT_NUMBER:
        return round(slot.number + slot.millionths / 1e6, 6) if slot.millionths else slot.number
    try:
        return (
            json.loads(text_of(slot.text)) if slot.kind == lib.LX_SLOT_JSON else text_of(slot.text)
        )
    except (ValueError, RecursionError):  # the loader does not look inside
        return text_of(slot.text)
