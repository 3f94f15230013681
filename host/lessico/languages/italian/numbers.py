"""Numbers, signs and units in Italian."""

from lessico.languages.numerals import Numerals

NUMERALS = Numerals(
    "it",
    signs={
        "−": "meno", ",": "virgola|~punto", "+": "più", "=": "uguale", "&": "e", "/": "su|~barra",
        "½": "mezzo|un mezzo|e mezzo", "%": "per cento", "°": "gradi|~grado",
        "°c": "gradi|gradi celsius|~gradi centigradi", "€": "euro", "$": "dollari", ":": "e|",
    },
    units={
        "km": "chilometri", "cm": "centimetri", "mm": "millimetri", "m": "metri",
        "kg": "chili|chilogrammi", "g": "grammi", "l": "litri", "ml": "millilitri", "h": "ore",
        "min": "minuti", "w": "watt",
    },
    and_a_half="e mezzo|e mezza",
    ordinal_marks=("°", "º", "ª"),
)  # fmt: skip
