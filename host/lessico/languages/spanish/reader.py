"""Spanish, by context-sensitive rules. A word gets the readings of both Spain and the Americas."""

from lessico.languages.base import Pronunciation, distinct
from lessico.languages.reader import WordByWord
from lessico.languages.rules import Rules
from lessico.languages.spanish.numbers import NUMERALS

_V, _FRONT = "[aeiouáéíóúü]", "[eiéí]"

_RULES = Rules(
    "Spanish",
    "áéíóúüñ",
    ("ch", "t͡ʃ"),
    ("sh", "ʃ"),
    (f"ll|y(?={_V})|^hi(?=[ae])", "j|d͡ʒ"),
    ("rr|^r|(?<=[lns])r", "r r"),
    (f"qu(?={_FRONT})", "k"),
    (f"z|c(?={_FRONT})", "θ"),
    ("ck|[ckq]", "k"),
    (f"j|g(?={_FRONT})|(?<=m[eé])x(?=ic)", "x"),
    (f"^gu(?={_FRONT})|(?<=n)gu(?={_FRONT})", "ɡ"),
    (f"gu(?={_FRONT})", "ɣ"),
    # Except after a pause or a nasal, the voiced stops do not close.
    ("^g|(?<=n)g", "ɡ"),
    ("g", "ɣ"),
    ("^[bv]|(?<=[mn])[bv]", "b"),
    ("[bv]", "β"),
    ("^d|(?<=[ln])d", "d"),
    ("d$", "ð|"),
    ("d", "ð"),
    ("n(?=[bpv])", "m"),
    ("n(?=[gjkq]|c[aouáóúlr])", "ŋ"),
    ("ñ", "ɲ"),
    ("h", ""),
    ("^x", "s"),
    ("x", "k s"),
    (f"i(?={_V})", "j"),
    (f"[uü](?={_V})|w", "w"),
    ("[aá]", "a"),
    ("[eé]", "e"),
    ("[iíy]", "i"),
    ("[oó]", "o"),
    ("[uúü]", "u"),
    *((letter, letter) for letter in "flmnprst"),
)


class Spanish(WordByWord):
    code, phones, numerals = "es", tuple(sorted(_RULES.phones)), NUMERALS
    letter_names = (
        "a be ce de e efe ge hache i jota ka ele eme ene o pe cu erre ese te u uve uvedoble equis "
        "igriega zeta"
    )

    def sounds(self, word: str) -> list[Pronunciation]:
        of_spain = _RULES.read(word.replace("'", ""))
        with_s = [v._replace(phones=tuple(p.replace("θ", "s") for p in v.phones)) for v in of_spain]
        return distinct(of_spain + with_s)
