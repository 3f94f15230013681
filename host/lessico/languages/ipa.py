"""What a phone is like, from its IPA symbol: its traits, and its broad class."""

import unicodedata
from functools import cache

SILENCE = "sil"

# Fissore et al.: plosive or silence, fricative, liquid or nasal, front, central and back vowel.
BROAD_CLASSES = ("pl", "fr", "ln", "fv", "cv", "bv")
STRESS, LONG = "ˈ", "ː"

_VOWELS = "iyɪʏeøɛœæɨʉᵻɘɵəɚɜɝɞɐaɶʌɑɯuʊɤoɔɒ"
_TRAITS = {
    "vowel": _VOWELS,
    "front": "iyɪʏeøɛœæɨᵻjɥ",
    "central": "ʉɘɵəɚɜɝɞɐaɶʌɑ",
    "back": "ɯuʊɤoɔɒwʍ",
    "high": "iyɪʏɨᵻʉɯuʊ",
    "low": "æaɶɑɒɐɔ",
    "round": "yʏøœʉɵɞɶuʊoɔɒwɥ",
    "lax": "ɪʏɛæəʌʊ",
    "rhotic": "ɚɝɹɻrɾɽʀʁ",
    "stop": "pbtdʈɖcɟkgɡqɢʔɓɗ",
    "fricative": "ɸβfvθðszʃʒʂʐɕʑçʝxɣχħʕhɦɬɮʦʣʧʤ",
    "sibilant": "szʃʒʂʐɕʑʦʣʧʤ",
    "nasal": "mɱnɳɲŋɴ",
    "liquid": "lɫɭʎʟɹɻrɾɽʀʁʋ",
    "glide": "jɥwʍɰ",
    "voiceless": "ptʈckqʔɸfθsʃʂɕçxχħhɬʦʧʍ",
    "labial": "pbɓɸβfvmɱʋwʍ",
    "alveolar": "tdɗθðszʦʣnlɫrɾɬɮ",
    "palatal": "ʈɖcɟʃʒʂʐɕʑçʝʧʤɳɲɭʎjɥ",
    "velar": "kgɡqɢxɣχŋɴʟʀʁɰ",
    "glottal": "ʔhɦħʕ",
}
_KNOWN = frozenset("".join(_TRAITS.values()))


def _letters(symbol: str) -> list[str]:
    composed = symbol if "ç" in symbol else unicodedata.normalize("NFD", symbol)
    return [letter for letter in composed if letter in _KNOWN]


@cache
def traits(symbol: str, *, at_end: bool = False) -> frozenset[str]:
    """The traits of a phone's start, or of its end: they differ in diphthongs and affricates."""
    if symbol == SILENCE:
        return frozenset({"silence", "voiceless"})
    letters = _letters(symbol)
    letter = letters[-1 if at_end else 0] if letters else "?"
    found = {trait for trait, members in _TRAITS.items() if letter in members}
    if STRESS in symbol:
        found.add("stressed")
    if "\u0303" in unicodedata.normalize("NFD", symbol):
        found.add("nasal")
    return frozenset(found)


def broad_class(symbol: str, *, at_end: bool = False) -> int:
    """An index into BROAD_CLASSES."""
    found = traits(symbol, at_end=at_end)
    for trait, name in (
        ("front", "fv"),
        ("central", "cv"),
        ("back", "bv"),
        ("fricative", "fr"),
        ("nasal", "ln"),
        ("liquid", "ln"),
    ):
        if trait in found:
            return BROAD_CLASSES.index(name)
    return BROAD_CLASSES.index("pl")


def is_phone(symbol: str) -> bool:
    return bool(_letters(symbol))


def aspirated(phones: tuple[str, ...]) -> tuple[str, ...]:
    """As in English and German, where p, t and k end in a puff of air except after a hiss."""
    return tuple(
        f"{phone}ʰ" if phone in ("p", "t", "k") and before not in ("s", "ʃ") else phone
        for before, phone in zip(("", *phones), phones, strict=False)
    )
