"""Numbers and signs in words, for Italian, Spanish, German and French."""

import re
import unicodedata
from functools import cache
from typing import Any

from lessico.errors import LessicoError
from lessico.languages.graph import Choice, in_order, one_of, rarer
from lessico.languages.words import MINUS

# fmt: off
_LANGUAGES = ("it", "es", "de", "fr")
_SIGNS = {
    "−": ("meno", "menos", "minus", "moins"),
    ",": ("virgola|~punto", "coma|punto", "komma|~punkt", "virgule|~point"),
    "+": ("più", "más", "plus", "plus"),
    "=": ("uguale", "igual", "gleich", "égal"),
    "&": ("e", "y", "und", "et"),
    "/": ("su|~barra", "sobre|~barra", "durch|von", "sur"),
    "½": ("mezzo|un mezzo|e mezzo", "medio|y medio", "halb|einhalb", "demi|un demi|et demi"),
    "%": ("per cento", "por ciento", "prozent", "pour cent"),
    "°": ("gradi|~grado", "grados|~grado", "grad", "degrés"),
    "°c": ("gradi|gradi celsius|~gradi centigradi", "grados|grados celsius|grados centígrados",
           "grad|grad celsius", "degrés|degrés celsius"),
    "€": ("euro", "euros|~euro", "euro", "euros"),
    "$": ("dollari", "dólares", "dollar", "dollars"),
    ":": ("e|", "y|", "uhr|", "heures|"),
}
_UNITS = {
    "km": ("chilometri", "kilómetros", "kilometer", "kilomètres"),
    "cm": ("centimetri", "centímetros", "zentimeter", "centimètres"),
    "mm": ("millimetri", "milímetros", "millimeter", "millimètres"),
    "m": ("metri", "metros", "meter", "mètres"),
    "kg": ("chili|chilogrammi", "kilos|kilogramos", "kilo|kilogramm", "kilos|kilogrammes"),
    "g": ("grammi", "gramos", "gramm", "grammes"),
    "l": ("litri", "litros", "liter", "litres"),
    "ml": ("millilitri", "mililitros", "milliliter", "millilitres"),
    "h": ("ore", "horas", "stunden|uhr", "heures"),
    "min": ("minuti", "minutos", "minuten", "minutes"),
    "w": ("watt", "vatios", "watt", "watts"),
}
_LETTER_NAMES = (
    "a bi ci di e effe gi acca i jei cappa elle emme enne o pi cu erre esse ti u vu doppiavu ics "
    "ipsilon zeta",
    "a be ce de e efe ge hache i jota ka ele eme ene o pe cu erre ese te u uve uvedoble equis "
    "igriega zeta",
    " ".join("abcdefghijklmnopqrstuvwxyz"),  # these two lexicons have the letters' names
    " ".join("abcdefghijklmnopqrstuvwxyz"),
)
# fmt: on

_APOSTROPHES = str.maketrans("’‘ʼ`´", "'" * 5)
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:[.\u00a0\u202f]\d{3})+(?!\d)")
_TOKEN = re.compile(
    r"(?P<digits>[0-9]+)|(?P<point>(?<![^\W\d])[.,](?=[0-9]))"
    r"|(?P<sign>° ?[Cc]\b|(?<=\d)[/:](?=\d)|[−+=&½%°€$])"
    r"|(?P<word>[^\W\d_½]+(?:'[^\W\d_½]*)*)|\S"
)
_LONGEST_NUMBER, _LONGEST_INITIALS = 12, 4


def choices_of(text: str, code: str) -> list[Choice]:
    """The ways to put each word, number and sign. Words come out in lower case."""
    column = _LANGUAGES.index(code)
    text = unicodedata.normalize("NFC", text.translate(_APOSTROPHES))
    text = _THOUSANDS.sub(lambda number: re.sub(r"\D", "", number[0]), MINUS.sub("−", text))
    choices, before = [], None
    for token in _TOKEN.finditer(text):
        if token["digits"]:
            choices.append(_number(token[0], code, is_decimals=before == "point"))
        elif token["point"]:
            whole = "" if before == "digits" else one_of(_number("0", code), "")
            choices.append(in_order(whole, _SIGNS[","][column]))
        elif token["sign"]:
            choices.append(one_of(_SIGNS[token[0].lower().replace(" ", "")][column]))
        elif token["word"] and before == "digits" and token[0].lower() in _UNITS:
            choices.append(one_of(_UNITS[token[0].lower()][column], _word(token[0], column)))
        elif token["word"]:
            choices.append(_word(token[0], column))
        elif unicodedata.category(token[0])[0] != "P" or token[0] in "@#":
            raise LessicoError(f"there is no sound for {token[0]!r}; write it as a word")
        before = token.lastgroup
    return choices


def _word(word: str, column: int) -> Choice:
    """Capitals may be initials, or only someone's way of typing a list."""
    lower = word.lower()
    if not (lower.isascii() and lower.isalpha() and len(lower) <= _LONGEST_INITIALS):
        return one_of(lower)
    names = _LETTER_NAMES[column].split()
    spelt = " ".join(names[ord(letter) - ord("a")] for letter in lower)
    if not re.search("[aeiouy]", lower):
        return one_of(spelt)
    return one_of(lower, rarer(spelt)) if word.isupper() and len(word) > 1 else one_of(lower)


def _number(digits: str, code: str, *, is_decimals: bool = False) -> Choice:
    one_by_one = " ".join(spellings(int(digit), code)[0] for digit in digits)
    if (digits[0] == "0" and len(digits) > 1) or len(digits) > _LONGEST_NUMBER:
        return one_of(one_by_one)
    forms = [form.lower().replace("-", " ") for form in spellings(int(digits), code)]
    if code == "de":  # "hundert" is as usual as "einhundert"
        forms += [re.sub("^ein(?=hundert|tausend)", "", form) for form in forms]
    return one_of(*forms, *[one_by_one] * is_decimals)


def spellings(number: float, code: str) -> list[str]:
    """As one counts, and then in each gender and case. Raises ValueError for an unknown code."""
    spelt = _engine(code).format_number(number).text_by_ruleset
    forms = [spelt[name] for name in sorted(spelt, key=lambda name: "numbering" not in name)]
    return list(dict.fromkeys(form.replace("\u00ad", "") for form in forms))


@cache
def _engine(code: str) -> Any:
    from unicode_rbnf import RbnfEngine

    return RbnfEngine.for_language(code.partition("-")[0])
