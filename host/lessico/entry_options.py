"""What an entry of a list, or a block of sentences, may say about itself."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from lessico.errors import LessicoError

OPTION_NAMES = ("threshold", "decoy", "id", "do")
MAX_ID = 65_535

_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class EntryOptions:
    threshold: float | None = None  # it counts where it is above the recogniser's
    decoy: bool = False  # listened for, and reported as unknown
    id: int | None = None  # a number that stays when the file is reordered
    do: str = ""  # the stock firmware's actions, as they were typed
    where: str = field(default="", compare=False)  # for messages

    def __bool__(self) -> bool:
        return self != EntryOptions()


def options_from(written: Mapping[str, object], where: str) -> EntryOptions:
    """Values are text, or what YAML makes of it. Keys that are not OPTION_NAMES are passed over."""
    given = {name: str(written[name]).strip() for name in OPTION_NAMES if name in written}
    return EntryOptions(
        _threshold(given["threshold"], where) if "threshold" in given else None,
        _decoy(given.get("decoy", "false"), where),
        _id(given["id"], where) if "id" in given else None,
        given.get("do", ""),
        where,
    )


def _threshold(written: str, where: str) -> float:
    with suppress(ValueError):
        if 0 <= (threshold := float(written.replace(",", "."))) <= 1:
            return threshold
    raise LessicoError(f"{where}: the threshold must be a number from 0 to 1, not {written!r:.40}")


def _decoy(written: str, where: str) -> bool:
    if written.lower() not in _TRUTHS:
        raise LessicoError(f"{where}: decoy must be true or false, not {written!r:.40}")
    return _TRUTHS[written.lower()]


def _id(written: str, where: str) -> int:
    with suppress(ValueError):
        if 0 <= int(written) <= MAX_ID:
            return int(written)
    raise LessicoError(
        f"{where}: the id must be a whole number from 0 to {MAX_ID:,}, not {written!r:.40}"
    )
