"""Words that are made of the dictionary's own: with an ending, a prefix, or a second word."""

import re
from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto

from lessico.languages.base import Phones, Pronunciation
from lessico.languages.english.arpabet import is_vowel
from lessico.languages.english.wording.tokens import table

Lookup = Callable[[str], Sequence[Pronunciation]]

SIZES = table("""
kilo = K IH1 L AH0; milli = M IH1 L IH0; centi = S EH1 N T AH0; deci = D EH1 S AH0
mega = M EH1 G AH0; giga = G IH1 G AH0; tera = T EH1 R AH0; micro = M AY1 K R OW0
nano = N AE1 N OW0; pico = P IY1 K OW0; hecto = HH EH1 K T OW0; kibi = K IH1 B IY0
mebi = M EH1 B IY0; gibi = G IH1 B IY0
""")
PREFIXES = SIZES | table("""
re = R IY0; de = D IY0; pre = P R IY0; un = AH0 N; non = N AA1 N; dis = D IH0 S; mis = M IH0 S
bi = B AY1; co = K OW1; sub = S AH1 B; anti = AE1 N T IY0|AE1 N T AY1
semi = S EH1 M IY0|S EH1 M AY1; multi = M AH1 L T IY0|M AH1 L T AY1; inter = IH1 N T ER0
auto = AO1 T OW0; eco = IY1 K OW0|EH1 K OW0
""")
_ENDINGS = table("""
ing = IH0 NG; er = ER0; est = AH0 S T; able = AH0 B AH0 L; ish = IH0 SH; y = IY0; ist = IH0 S T
ism = IH1 Z AH0 M; ize ise = AY1 Z; ly = L IY0; ness = N AH0 S; less = L AH0 S; ful = F AH0 L
ment = M AH0 N T; man = M AH0 N; son = S AH0 N; ton = T AH0 N
""")
_ENDING = re.compile(f"({'|'.join(_ENDINGS)})(s?)$")
_VOICELESS = ("P", "T", "K", "F", "TH", "S", "SH", "CH")
_SHORTEST_STEM, _TELLING_STEM = 3, 5


class Making(Enum):
    INFLECTED = auto()
    SUFFIXED = auto()
    PREFIXED = auto()
    SHORT_PREFIXED = auto()  # to a stem that may be there by chance, as in "de-ter"
    COMPOUND = auto()
    SHORT_COMPOUND = auto()  # with a part of three letters, which is often there by chance


def with_s(stem: Phones) -> Phones:
    """Plurals and possessives."""
    if stem[-1] in ("S", "Z", "SH", "ZH", "CH", "JH"):
        return (*stem, "IH0", "Z")
    return (*stem, "S" if stem[-1] in _VOICELESS else "Z")


def _with_ed(stem: Phones) -> Phones:
    if stem[-1] in ("T", "D"):
        return (*stem, "IH0", "D")
    return (*stem, "T" if stem[-1] in _VOICELESS else "D")


def derivations(word: str, lookup: Lookup) -> Iterator[tuple[Making, Phones]]:
    """Each way to take the word apart, with the sound that it would then have."""
    yield from _with_ending(word, lookup)
    for cut in range(2, len(word) - _SHORTEST_STEM + 1):
        head, tail = word[:cut], word[cut:]
        if head in PREFIXES:
            making = Making.PREFIXED if len(tail) >= _TELLING_STEM else Making.SHORT_PREFIXED
            start = tuple(PREFIXES[head].split("|")[0].split())
        elif cut >= _SHORTEST_STEM and (heads := lookup(head)):
            short = _SHORTEST_STEM in (cut, len(tail))
            making, start = Making.SHORT_COMPOUND if short else Making.COMPOUND, heads[0].phones
        else:
            continue
        known = [variant.phones for variant in lookup(tail)]
        for end in known or [phones for _, phones in _with_ending(tail, lookup)]:
            yield making, _joined(start, end)


def _with_ending(word: str, lookup: Lookup) -> Iterator[tuple[Making, Phones]]:
    def stems(ending: str) -> list[Phones]:
        if word.endswith(ending):
            for stem in _stem_spellings(word.removesuffix(ending), ending):
                if len(stem) >= _SHORTEST_STEM and (found := lookup(stem)):
                    return [variant.phones for variant in found]
        return []

    if word.endswith(("s", "s'")) and not word.endswith("ss"):
        for stem in stems("s") or stems("s'") or stems("es"):
            yield Making.INFLECTED, with_s(stem)
    for stem in stems("ed"):
        yield Making.INFLECTED, _with_ed(stem)
    if found := _ENDING.search(word):
        making = Making.INFLECTED if found[1] == "ing" else Making.SUFFIXED
        # "-ly" may be "-y" too: "smelly".
        for ending in {"ly": ("ly", "y")}.get(found[1], (found[1],)):
            for stem in stems(ending + found[2]):
                whole = _joined(stem, tuple(_ENDINGS[ending].split()))
                yield making, with_s(whole) if found[2] else whole


def _stem_spellings(rest: str, ending: str) -> list[str]:
    """Undoes what an ending does to spelling: "dimm-ed", "mut-ing", "dri-er"."""
    if ending[0] == "s" or len(rest) < 2:
        return [rest]
    with_y = [rest[:-1] + "y"] * (rest[-1] == "i")
    if ending[0] not in "aeiy" or ending == "es":
        return [*with_y, rest]
    if rest[-1] == rest[-2] and rest[-1] not in "lsfeo":
        return [rest[:-1], rest]
    after_vowel = rest[-2] in "aeiouy" or rest[-1] in "cg"
    return [*with_y, *([rest + "e", rest] if after_vowel else [rest, rest + "e"])]


def _joined(head: Phones, tail: Phones) -> Phones:
    return head + tail[head[-1] == tail[0] and not is_vowel(tail[0]) :]
