"""Numbers, in the words that people use for them."""

import re

NUMBER = r"\d+:\d\d(?!\d)|(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:(?i:st|nd|rd|th)\b|(?:\.\d+)*)"

_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_LONGEST_CARDINAL = 12


def readings(number: str) -> list[str]:
    """The usual ways to read a match of NUMBER, the most usual first."""
    number = number.lower()
    digits = number.replace(",", "")
    if digits[-1].isalpha():
        return _cardinal(digits[:-2], "ordinal")
    if ":" in number:
        hours, minutes = number.split(":")
        hour = _cardinal(hours)[0]
        return [f"{hour} o'clock", hour] if minutes == "00" else [f"{hour} {_pair(minutes)}"]
    if "." in number:
        whole, *fractions = digits.split(".")
        tails = [" point ".join(_one_by_one(f, zero) for f in fractions) for zero in ("zero", "oh")]
        return [f"{head} point {tail}" for head in readings(whole)[:2] for tail in tails]

    spelt = [_one_by_one(digits, "zero"), _one_by_one(digits, "oh")]
    if len(digits) > 1 and digits[0] == "0":
        return spelt
    found = _cardinal(digits)
    if len(number) in (3, 4):  # rooms and years: "one oh one", "nineteen eighty four"
        if not digits.endswith("00"):
            found.append(f"{_cardinal(digits[:-2])[0]} {_pair(digits[-2:])}")
        elif not digits.endswith("000"):
            found.append(f"{_cardinal(digits[:-2])[0]} hundred")
    return found + spelt if len(digits) > 2 and digits == number and digits[-2:] != "00" else found


def _one_by_one(digits: str, zero: str) -> str:
    return " ".join(_DIGITS[int(digit)] if int(digit) else zero for digit in digits)


def _pair(digits: str) -> str:
    return _one_by_one(digits, "oh") if digits[0] == "0" else _cardinal(digits)[0]


def _cardinal(digits: str, form: str = "cardinal") -> list[str]:
    if len(digits) > _LONGEST_CARDINAL:
        return [_one_by_one(digits, "zero")]
    from num2words import num2words

    british = re.sub(r",? |-", " ", num2words(int(digits), to=form))
    found = [british.replace(" and ", " "), british]
    if re.match("one (hundred|thousand|million)", british):
        found.append("a" + british.removeprefix("one"))
    return found
