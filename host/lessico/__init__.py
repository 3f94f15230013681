"""Lessico: type a list of words, and a microcontroller recognises them.

>>> recognizer = lessico.Recognizer(["lights on", "lights off"])
>>> recognizer.recognize("a.wav").word
"""

from lessico._errors import LessicoError, LessicoWarning
from lessico._recognizer import Recognizer
from lessico._result import Result

__all__ = ["LessicoError", "LessicoWarning", "Recognizer", "Result"]
__version__ = "0.2.0"
