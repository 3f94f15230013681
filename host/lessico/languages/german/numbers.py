"""Numbers, signs and units in German."""

from lessico.languages.numerals import Numerals

NUMERALS = Numerals(
    "de",
    signs={
        "−": "minus", ",": "komma|~punkt", "+": "plus", "=": "gleich", "&": "und", "/": "durch|von",
        "½": "halb|einhalb", "%": "prozent", "°": "grad", "°c": "grad|grad celsius", "€": "euro",
        "$": "dollar", ":": "uhr|",
    },
    units={
        "km": "kilometer", "cm": "zentimeter", "mm": "millimeter", "m": "meter",
        "kg": "kilo|kilogramm", "g": "gramm", "l": "liter", "ml": "milliliter", "h": "stunden|uhr",
        "min": "minuten", "w": "watt",
    },
    also_said=(("^ein(?=hundert|tausend)", ""), ("zwei$", "zwo")),
    hundred="hundert",
    and_a_half="einhalb|und ein halb",
    ordinal_marks=(".",),
)  # fmt: skip
