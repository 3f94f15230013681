"""Roman numerals."""

import re

from lessico.languages.english.wording import abbreviations, numbers
from lessico.languages.english.wording.tokens import Token, word_set
from lessico.languages.graph import Choice, in_order, one_of, rarer, when

_NUMBERED = word_set("""
    act appendix article book bowl ch chapter class ep episode gear grade level mark mk mode no op
    part phase pt scene season section series stage step symphony tier title track type vol volume
    war zone
""")


def roman(token: Token, typed: str) -> Choice:
    """Its readings as a numeral, where it may be one."""
    if not re.fullmatch("[IVXLCDM]+|[ivxl]+|[IVX][ivx]+", typed):
        return ()
    last, word = token.last_word, typed.lower()
    numbered = last.lower() in _NUMBERED
    if len(word) == 1:
        # "I" is nearly always the pronoun, unless it ends a name.
        ends = not token.next_word or token.after[:1] in ":,"
        named = last.isalpha() and (last.istitle() or word == "v") and (ends or word != "i")
        plausible = word in "ivx" and (numbered or named) or last.lower() == "bowl"
    elif (
        word in token.dictionary or word in abbreviations.INITIALS or word in abbreviations.ACRONYMS
    ):
        plausible = numbered or (last != "" and set(word) <= set("ivx"))
    else:
        plausible = last != "" or set(word) <= set("ivx") or len(word) > 3
    if not plausible:
        return ()

    import roman as numerals

    try:
        value = numerals.fromRoman(typed.upper())
    except numerals.InvalidRomanNumeralError:
        return ()
    of_a_monarch = last.isalpha() and not numbered and value < 30
    article = "" if last.lower() == "the" else "the"
    found = one_of(
        numbers.amount(str(value)), when(of_a_monarch, in_order(article, numbers.ordinal(value)))
    )
    return found if numbered or (len(word) > 1 and set(word) <= set("ivx")) else rarer(found)
