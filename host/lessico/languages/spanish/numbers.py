"""Numbers, signs and units in Spanish."""

from lessico.languages.numerals import Numerals

NUMERALS = Numerals(
    "es",
    signs={
        "−": "menos", ",": "coma|punto", "+": "más", "=": "igual", "&": "y", "/": "sobre|~barra",
        "½": "medio|y medio", "%": "por ciento", "°": "grados|~grado",
        "°c": "grados|grados celsius|grados centígrados", "€": "euros|~euro", "$": "dólares",
        ":": "y|",
    },
    units={
        "km": "kilómetros", "cm": "centímetros", "mm": "milímetros", "m": "metros",
        "kg": "kilos|kilogramos", "g": "gramos", "l": "litros", "ml": "mililitros", "h": "horas",
        "min": "minutos", "w": "vatios",
    },
    and_a_half="y medio|y media",
    ordinal_marks=("º", "ª", ".º", ".ª", "°", "er", ".er"),
)  # fmt: skip
