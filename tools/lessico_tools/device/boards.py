"""The boards that the firmware supports, each described by its board.json."""

import json
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from lessico.errors import LessicoError
from lessico.formats import actions
from lessico.formats.settings import SEARCHES
from lessico.image import Image

# An installed package carries copies of c_core/ and firmware/. A checkout has the originals.
_PACKAGED = Path(__file__).parents[1] / "sources"
SOURCES = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[3]

# The macros that leave a part out of the core, in the order of their bits in the reply to HELLO.
OPTIONAL_PARTS = ("LX_LISTS_ONLY", "LX_NO_NEURAL", "LX_NO_VQ", "LX_NO_SECOND_PASS")

_FEWEST_USEFUL_STATES = 48


@dataclass(frozen=True)
class Board:
    name: str
    processor: str
    cpu_flags: list[str]
    code_address: int
    code_size: int
    ram_address: int
    ram_size: int
    stack_size: int
    image_address: int
    image_bytes: int
    recognizer_bytes: int
    audio_samples: int
    max_payload: int
    uf2_family: int
    qemu_machine: str
    openocd: list[str]
    spotting_flags: Sequence[str] = ()  # what it takes to fit the spotter in as well
    core_flags: Sequence[str] = ()  # what it takes to fit the core in
    megahertz: int = 0  # 0 if it is not known
    flash_cycles_per_byte: int = 0  # where the flash is so slow that weights are kept in RAM
    family: str = ""  # a folder of firmware/ with the drivers and layout that it shares
    is_voice_module: bool = False  # it has pins for `do=`, and a UART for another board
    loader_file: str = ""  # the ending of the file that is dragged onto it, which replaces all

    def misfit(self, image: Image) -> str | None:
        if image.has_sentences or image.wake_phrases:
            return self.lacks(image) or self._too_large(image)
        return self._too_large(image) or self.lacks(image)

    def _too_large(self, image: Image) -> str | None:
        return misfit(image, self.name, self.image_bytes, self.recognizer_bytes)

    def lacks(self, image: Image) -> str | None:
        """A pin or a part of the core that the image needs, and this board does not have."""
        if not self.is_voice_module and (pins := actions.pins_of(image.sections)):
            return f"{self.name} has no GP{pins[0]}; actions need a pico or pico2"
        macros = [macro for macro in OPTIONAL_PARTS if f"-D{macro}" in self.core_flags]
        return left_out(image, self.name, macros)


def left_out(image: Image, name: str, macros: Sequence[str]) -> str | None:
    """What the image needs that firmware built with these macros lacks. None if nothing."""
    lacking = f"the firmware of {name} has no room for"
    if (image.has_sentences or image.wake_phrases) and "LX_LISTS_ONLY" in macros:
        return f"{lacking} sentences or wake phrases"
    if image.model.scorer == "neural" and "LX_NO_NEURAL" in macros:
        return f"{lacking} the neural scorer; use --model en-vq"
    if image.model.scorer != "neural" and "LX_NO_VQ" in macros:
        return f"{lacking} the VQ scorer; use a neural model"
    if SEARCHES[image.settings.search] != "direct" and "LX_NO_SECOND_PASS" in macros:
        return f"{lacking} a second pass; use --search direct"
    return None


def board_names() -> list[str]:
    return sorted(path.parent.name for path in SOURCES.glob("firmware/boards/*/board.json"))


def load_board(name: str, root: Path = SOURCES) -> Board:
    path = root / "firmware" / "boards" / name / "board.json"
    if not path.is_file():
        raise LessicoError(f"unknown board {name!r}; the boards are {', '.join(board_names())}")
    fields = json.loads(path.read_text("utf-8"))
    numbers = {key: int(text, 16) for key, text in fields.items() if str(text).startswith("0x")}
    return Board(name, **fields | numbers)


def misfit(image: Image, name: str, flash_bytes: int, ram_bytes: int) -> str | None:
    """Why an image does not fit in this much room, and what to change. None if it fits."""
    size, ram = len(image.data), image.core.memory_size()
    smaller_model = (
        "use --model en-vq"
        if (image.model.scorer, image.model.language) == ("neural", "en")
        else "train a smaller model, with `lessico train --scorer vq`"
    )
    if size > flash_bytes:
        list_bytes = sum(
            len(image.sections.get(tag, b"")) for tag in ("TREE", "WORD", "ctre", "grps", "segm")
        )
        fitting = image.core.word_count * (list_bytes - size + flash_bytes) // list_bytes
        advice = f"cut the list to about {fitting:,} entries" if fitting > 0 else smaller_model
        advice = "leave out some sentences" if image.has_sentences else advice
        return f"it needs {size:,} bytes of flash, and {name} has {flash_bytes:,}; {advice}"
    if ram > ram_bytes:
        choices = range(_FEWEST_USEFUL_STATES, image.settings.max_active)
        fitting = bisect_right(
            choices, ram_bytes, key=lambda n: image.core.memory_size(max_active=n)
        )
        if not fitting and SEARCHES[image.settings.search] != "direct":
            smaller_model = "use --search direct"
        advice = f"build it with --max-active {choices[fitting - 1]}" if fitting else smaller_model
        return f"it needs {ram:,} bytes of RAM, and {name} has {ram_bytes:,}; {advice}"
    return None
