"""Signs and punctuation. None is passed over unless it is known to have no sound."""

import re
import unicodedata

from lessico.errors import LessicoError
from lessico.languages.english.wording import abbreviations, dates, units
from lessico.languages.english.wording.money import CURRENCIES
from lessico.languages.english.wording.tokens import Token, rule, table
from lessico.languages.graph import Choice, as_guess, choice

_NAMES = table("""
& = and|~~N; + = plus; @ = at; * = star|~asterisk; # = hash|pound|number|~hashtag
± +/- +- = plus or minus|plus minus; × = times|by; ÷ = divided by; ≠ != = not equal to|not equal
< = less than|under|below; > = greater than|more than|over|above; ≈ = about|approximately
≤ <= = less than or equal to|at most|up to; ≥ >= = greater than or equal to|at least
~ = about|approximately|~around|~tilde|~~; ^ = to the|to the power of|~caret; ² = squared|~two
³ = cubed|~three; √ = root|square root of|square root; ∞ = infinity; § = section; ¶ = paragraph
♯ = sharp; ♭ = flat; ♮ = natural; ★ ☆ = star|stars; ♥ ❤ = heart|love; \\ = |backslash
→ -> => = to|right|~; ← <- = left|back|~; ↑ ▲ = up; ↓ ▼ = down; ◀ ◄ = left|back; ▶ ► = right|play
© = |copyright; μ = micro|mu; Ω = ohms|ohm|omega; ⌘ = command
""") | {"=": "equals|~equal|~is"}
_SILENT = ",;:!?'\"()[]{}_|¿¡•·‹›®™℠"
_GREEK = re.compile(r"GREEK (?:SMALL|CAPITAL) LETTER (\w+)")
_NUMBER_NEXT = re.compile(r" ?[-$€£]?\.?\d")


@rule(r"\+/?-|[<>!]=|[-=]>|<-(?!\d)|\.{2,}|-{2,}|(?s:.)")
def symbol(token: Token) -> Choice:
    sign = token[0]
    if (found := _by_its_place(token)) is not None:
        return choice(found)
    if sign in _NAMES:
        return choice(_NAMES[sign])
    if sign in CURRENCIES:
        unit = units.named(CURRENCIES[sign].split(", ")[0])
        return unit.several[:1] + unit.one[:1]
    if sign in _SILENT or sign[0] in ".-":
        return choice("")
    beside = token.before[-1:] + token.after[:1]
    greek = _GREEK.fullmatch(unicodedata.name(sign, ""))
    if greek and (beside.isascii() or not any(map(str.isalpha, beside))):  # and not a Greek word
        return choice(greek[1].lower().replace("lamda", "lambda"))
    if unicodedata.category(sign).startswith("P"):
        return as_guess("")
    raise LessicoError(f"English has no sound for {sign!r}; write it as a word")


def _by_its_place(token: Token) -> Choice | str | None:
    sign, before, after = token[0], token.before, token.after
    to_number = _NUMBER_NEXT.match(after) is not None
    from_number = re.search(r"\d ?(?:[%°'\"]|°?[A-Za-z]{1,3})? ?$", before) is not None
    between_numbers = from_number and to_number
    at_end = not after.strip(" )]")
    match sign:
        case "-":
            return _dash(token, from_number, to_number)
        case ".":
            return _dot(token)
        case "+" if at_end and before.strip():
            return "plus|~and up|~and over" if from_number else "plus|~up"
        case "+" if to_number and not from_number:
            return "plus|~~"
        case "+" if before and not to_number:
            return "plus|and|~"
        case "#" if re.search(r"(?<![A-Za-z])[A-G]$", before):
            return "sharp"
        case "#" if to_number:
            return "number|~|~~hash|~~pound"
        case "*" if between_numbers:
            return "times|by|star"
        case "*" if before[-1:].isalpha():
            return as_guess("star|")
        case ":" if before[-1:].isdigit() and after[:1].isdigit():
            return "|to|by"
        case "/" if not before or at_end:
            return "slash|~divide"
        case "/" if from_number and not to_number:
            return "per|a|~an|~|~~slash"
        case "/" if between_numbers:
            return "|~slash|~over|~~divided by"
        case "/":
            return "|~slash|~or|~~and"
        case ">" if not to_number and before and after:  # a path through menus
            return "|to|~greater than"
        case "~" | ".." | "..." if between_numbers:
            return "to"
    return None


def _dash(token: Token, from_number: bool, to_number: bool) -> str:
    before, after = token.before, token.after
    if not after.strip(" )]") or (after[:1] == " " and re.search(r"\b[XYZ]$", before)):
        return "minus|~down|~negative|~~dash" if before else "minus|dash"
    if to_number and re.search(r"\d[eE]$", before):  # 1e-3
        return "minus|negative|to the minus"
    if to_number and from_number and (re.search(r"\d-\d+$", before) or re.match(r"\d+-\d", after)):
        return "|~~dash"  # three numbers are no range
    if to_number and from_number:
        return "to||~through|~~dash|~minus" if before[-1] == " " else "to||~through|~~dash"
    if to_number and not before[-1:].isalnum():
        # With a space on each side, it may only divide the number from its label.
        return "minus|negative" if after[0] != " " else "minus|~negative|" if before else "minus|~"
    if to_number:
        is_axis = re.search(r"(?<![A-Za-z])[XYZxyz]$", before)
        return "|minus|~negative|~~dash" if is_axis else "|~~dash|~~minus"
    if re.match(r"[XYZxyz]\b(?!-)", after) and not before[-1:].isalnum():
        return "minus|negative"
    ends = token.last_word, token.next_word
    if all(map(dates.is_weekday, ends)) or all(len(end) == 1 for end in ends):
        return "|to|~through"
    return ""


def _dot(token: Token) -> Choice | str:
    last, following = token.before[-1:], token.after[:1]
    if not following.isalnum():
        return ""
    ends_a_word = abbreviations.is_one(token.last_word) or len(token.last_word) == 1
    if following.isdigit():
        return "|~~point" if abbreviations.is_one(token.last_word) else as_guess("point||~dot")
    return "|~~dot" if last.isalnum() and (ends_a_word or following.isupper()) else "dot|~"
