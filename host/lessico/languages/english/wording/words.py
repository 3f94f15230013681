"""Runs of letters: words, initials, acronyms and abbreviations."""

import re

from lessico.languages.english.wording import abbreviations as short
from lessico.languages.english.wording import units
from lessico.languages.english.wording.expansions import expansions
from lessico.languages.english.wording.numerals import roman
from lessico.languages.english.wording.tokens import Token, plural, rule, spelt
from lessico.languages.graph import Choice, Wording, as_guess, choice, in_order, one_of, rarer, when

_CAMEL_PART = re.compile(r"[A-Z]{2,}s(?![a-z])|[A-Z]{2,}(?![a-z])|[A-Z]?[a-z']+|[A-Z]")
_SAYABLE = re.compile(
    r"(s?[ptkc]h?[rlw]?|[bdfgvw]h?[rlw]?|s[chlmnqw]|[gkp]n|ps|ts|mc\w\w?|[^aeiouy][jh]?)?[aeiouy]"
)
_LONGEST_INITIALS = 5
_MORE_THAN_A_WORD = short.EXPANDED.keys() | short.ACRONYMS.keys() | short.INITIALS | {"a"}
_JOINED = "|".join(
    re.escape(key).replace("_", " ") + ("" if key[-1] in "/." else "(?![A-Za-z])")
    for key in sorted(short.JOINED, key=len, reverse=True)
)


@rule(f"(?<![A-Za-z0-9/])(?i:{_JOINED})")
def joined(token: Token) -> Choice:
    key = token[0].lower().replace(" ", "_")
    if key == "f/" and not token.after[:1].isdigit():
        return ()
    return one_of(short.JOINED[key], when(key == "w/", rarer("W", 2)))


@rule(r"(?i:(?:re|de|pre|un|bi|co|non|anti|semi|multi)-[a-z]{2,})(?![A-Za-z'])")
def prefixed(token: Token) -> Choice:
    """Alone, "re" and "de" are other words."""
    return choice(token[0].lower())


@rule(r"[A-Za-z]+[$!][A-Za-z]{2,}")
def stylised(token: Token) -> Choice:
    """Ke$ha, P!nk."""
    word = token[0].lower().replace("$", "s").replace("!", "i")
    return when("$" in token[0] or word in token.dictionary, as_guess(word))


@rule(r"(?<![A-Za-z])(?:[A-Za-z]\.){2,}(?:(?!(?<=[A-Z]\.)s)[A-Za-z]\b)?(?P<s>'?s\b)?")
def initials(token: Token) -> Choice:
    letters = spelt(token[0].removesuffix(token["s"]))
    return plural(letters) if token["s"] else letters


@rule(rf"(?=[°%‰¢μ])(?:{units.UNIT}|[°%‰¢])")
def lone_unit(token: Token) -> Choice:
    unit = units.unit_of(token[0])
    # With no number, "degrees" does not tell °C from °F.
    found = unit.several if unit else ()
    return tuple(w for w in found if w.words and (w.words != ("degrees",) or token[0] == "°"))


@rule(r"'?[A-Za-z]+(?:'[A-Za-z]+)*'?")
def word(token: Token) -> Choice:
    typed = token[0] if token[0].lower() in token.dictionary else token[0].strip("'")
    key = typed.lower()
    if token.alone and typed.islower() and key in token.dictionary and key not in _MORE_THAN_A_WORD:
        return (Wording((key,)),)
    others = one_of(roman(token, typed), expansions(token, typed))
    if key in short.EXPANDED:
        return one_of(others, when(typed.isupper() and len(key) <= 3, rarer(spelt(key))))
    as_written = _as_written(token, typed)
    if others and key not in token.dictionary and not _is_listed(key) and len(key) > 1:
        # It is accounted for, so there is no need to guess at it as a word.
        letters = when(len(key) <= 3 or typed.isupper(), rarer(spelt(key), 2 - typed.isupper()))
        return one_of(others, letters)
    return one_of(as_written, others)


def _is_listed(key: str) -> bool:
    return key in short.INITIALS or key in short.ACRONYMS


def _as_written(token: Token, typed: str) -> Choice:
    key, known = typed.lower(), typed.lower() in token.dictionary
    if len(key) == 1:
        if key != "a":
            return spelt(key)
        is_word = token.next_word != "" and token.after[:1] == " "
        return choice("a" if is_word and typed == "a" else "A|a" if is_word or token.alone else "A")
    if key in short.ACRONYMS:
        return choice(short.ACRONYMS[key])
    if key in short.INITIALS:
        as_word = when(known, key)
        return one_of(spelt(key), as_word) if typed.isupper() else one_of(as_word, spelt(key))
    with_s = re.fullmatch("([A-Z]{2,})'?s", typed) or (
        not known and re.fullmatch("(.+)'[sS]", typed)
    )
    if with_s:
        stem = with_s[1]
        return plural(_part(token, stem))
    if known:
        return one_of(key, _letters_of_a_word(token, typed))
    if key.endswith("s") and _is_listed(key[:-1]):
        return plural(_as_written(token, key[:-1].upper()))
    if len(parts := _CAMEL_PART.findall(typed)) > 1 and "'" not in typed:
        return in_order(*(_part(token, part) for part in parts))
    return _unknown(token, typed)


def _part(token: Token, typed: str) -> Choice:
    """Of a longer run of letters: MkII, Jr's, LivingRm."""
    if expanded := short.EXPANDED.get(typed.lower()):
        return one_of(expanded, when(typed.isupper(), spelt(typed)))
    numeral = roman(token, typed) if len(typed) > 1 else ()
    if numeral and typed.lower() not in token.dictionary and not _is_listed(typed.lower()):
        return one_of(numeral, rarer(spelt(typed)))
    return one_of(_as_written(token, typed), numeral)


def _letters_of_a_word(token: Token, typed: str) -> Choice:
    """A word of the dictionary may be initials too: "IT desk", "pa system"; but not "STOP"."""
    key = typed.lower()
    if key in short.COMMON or not key.isalpha():
        return ()
    if not typed.isupper():
        return when(len(key) == 2 and not token.alone, rarer(spelt(key), 3 if key == "it" else 1))
    if len(key) == 2 or (len(key) == 3 and (token.alone or not token.entry.isupper())):
        return spelt(key)
    longest = 3 if token.entry.isupper() else _LONGEST_INITIALS
    return when(len(key) <= longest, rarer(spelt(key), 2))


def _unknown(token: Token, typed: str) -> Choice:
    key = typed.lower()
    letters = spelt(key) if typed.isupper() else as_guess(spelt(key))
    if not re.search("[aeiouy]", key):
        return letters
    sayable = _SAYABLE.match(key)
    if len(key) > _LONGEST_INITIALS:
        return one_of(key, when(typed.isupper() and not sayable and len(key) <= 8, letters))
    if sayable and len(key) > 3 and not typed.isupper():
        return one_of(key, when(len(key) == 4 and not token.alone, rarer(letters, 2)))
    # A letter and then a word, as in "T-top" with no hyphen.
    partly = not sayable and len(key) > 3 and key[1:] in token.dictionary
    return one_of(letters, key, when(partly, as_guess(f"{key[0].upper()} {key[1:]}")))
