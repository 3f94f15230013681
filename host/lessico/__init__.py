"""Lessico: type a list of words, and a microcontroller recognises them.

>>> import lessico
>>> recognizer = lessico.Recognizer(["lights on", "lights off"])
>>> recognizer.recognize("examples/clips/lights_on.wav").word
'lights on'

`Recognizer.recognize` takes one utterance, and `Recognizer.feed` a stream. Both give `Result`s. The
examples' clips are in Lessico's source folder.

The names in `__all__` are public. The submodules are shared with `lessico_tools`, and may change.
"""

from types import ModuleType as _ModuleType

from lessico.errors import LessicoError, LessicoWarning
from lessico.recognizer import Recognizer
from lessico.result import Result

__all__ = ["LessicoError", "LessicoWarning", "Recognizer", "Result"]
__version__ = "0.3.0"


def __dir__() -> list[str]:
    """Without the submodules, so that completion offers only what is public."""
    return [name for name, value in globals().items() if not isinstance(value, _ModuleType)]
