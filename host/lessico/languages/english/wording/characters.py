"""The many ways to type a character, brought down to the one that the rules look for."""

import re
import unicodedata

# fmt: off
_ALIKE = str.maketrans(
    dict.fromkeys("’‘ʼ`´′‛‚", "'") | dict.fromkeys("“”„‟″«»", '"')
    | dict.fromkeys("‐‑‒–—―−﹣－⁻➖", "-") | dict.fromkeys("º˚", "°") | dict.fromkeys("⁄∕", "/")
    # Soft hyphens, marks of direction and the like come unseen with text that is pasted.
    | dict.fromkeys("\u00ad\u200e\u200f\u2060\ufeff", "") | {"\u200b": " "}
    | {
        "ß": "ss", "æ": "ae", "Æ": "Ae", "œ": "oe", "Œ": "Oe", "ø": "o", "Ø": "O", "ł": "l",
        "Ł": "L", "đ": "d", "Đ": "D", "ð": "th", "Ð": "Th", "þ": "th", "Þ": "Th", "ı": "i",
        "№": "#", "✕": "×", "⌀": " diameter ", "➕": "+",
    }
)
# fmt: on
_KEPT = "²³™℠"  # their plain forms would be read as something else
_RAISED = re.compile("[⁰¹²³⁴-⁹]{2,}|[⁰¹⁴-⁹]")


def plain(text: str) -> str:
    """Without accents, ligatures or wide forms, and with single spaces."""
    if not text.isascii():
        text = _RAISED.sub(lambda power: "^" + unicodedata.normalize("NFKD", power[0]), text)
        text = "".join(map(_plain, unicodedata.normalize("NFC", text).translate(_ALIKE)))
    return " ".join(text.split())


def _plain(character: str) -> str:
    parts = unicodedata.normalize("NFKD", character)
    kept = "".join(part for part in parts if not unicodedata.combining(part)).translate(_ALIKE)
    kind = unicodedata.category(character)
    if character in _KEPT or (kind[0] == "S" and len(kept) < len(parts)):  # ≠ is not =
        return character
    return f" {kept}" if kind == "No" and "/" in kept else kept  # 1½ is not 11/2
