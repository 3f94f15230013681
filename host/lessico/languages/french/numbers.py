"""Numbers, signs and units in French."""

from lessico.languages.numerals import Numerals

NUMERALS = Numerals(
    "fr",
    signs={
        "−": "moins", ",": "virgule|~point", "+": "plus", "=": "égal", "&": "et", "/": "sur",
        "½": "demi|un demi|et demi", "%": "pour cent", "°": "degrés", "°c": "degrés|degrés celsius",
        "€": "euros", "$": "dollars", ":": "heures|",
    },
    units={
        "km": "kilomètres", "cm": "centimètres", "mm": "millimètres", "m": "mètres",
        "kg": "kilos|kilogrammes", "g": "grammes", "l": "litres", "ml": "millilitres",
        "h": "heures", "min": "minutes", "w": "watts",
    },
    regions=("fr_BE", "fr_CH"),  # septante, huitante and nonante
    hundred="cents",
    and_a_half="et demi",
    ordinal_marks=("er", "re", "ère", "e", "ème", "eme"),
)  # fmt: skip
