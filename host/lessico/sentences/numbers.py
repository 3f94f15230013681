"""A range of numbers as a graph whose arcs add up to the number.

Millions and thousands each lead on to the graph of what may follow them, so the work grows with the
count of digits and not of numbers. A result must be text that hassil can read back, so it has a
cardinal as CLDR writes it, however that was said, and "two fifty" and the like in digits."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from lessico.errors import LessicoError
from lessico.languages import numerals_of
from lessico.languages.graph import Choice, choice
from lessico.languages.numerals import Grouping, texts_of
from lessico.sentences.graph import Call, Graph, Meaning, State, Word
from lessico.sentences.source import Range

LARGEST = 999_999_999

_MOST_DECIMALS, _WORK_OF_SPELLING, _LARGEST_ORDINAL = 6, 100, 100
_SCALES = (1_000_000, 1000, 1)
# So that where "to fifty" and "two fifty" both fit, the commoner wins.
_PENALTY_OF_GROUPS = 1


def number_words(language: str) -> list[str]:
    """Each word that numbers are said with, or none for a language whose numbers are not known.

    Where a language writes a number as one word, these are 0 to 100 and the hundreds."""
    numerals = numerals_of(language)
    if not numerals.are_known:
        return []
    wholes = [*range(101), *range(200, 1001, 100), 2000, 10**6, 2 * 10**6]
    texts = [text for number in wholes for text in texts_of(numerals.cardinal(number))]
    texts += [*numerals.written(-1), *numerals.written(1.5), *numerals.sign("−")]
    texts += [numerals.one_before_hundred, *texts_of(choice(numerals.and_a_half))]
    return list(dict.fromkeys(" ".join(texts).lower().split()))


class _Way(NamedTuple):
    words: tuple[Word, ...]
    amount: int
    then: int  # the state that it goes on as


class Numbers:
    def __init__(self, graph: Graph, language: str) -> None:
        self._graph, self._numerals = graph, numerals_of(language)
        self._meaning = graph.number_of(Meaning(None, ()))
        self._spelt: dict[float, list[str]] = {}
        self._built: dict[tuple[range, int, int], int] = {}
        self._in_groups: dict[tuple[range, Grouping, int, int], int] = {}

    def call(self, numbers: Range, slot: str) -> Call:
        """Raises LessicoError, with no place, for a range that the core cannot hold."""
        own, unit = numbers.numbers, 10 if numbers.tenths else 1
        decimals = next(
            (
                count
                for count in range(_MOST_DECIMALS + 1)
                if (numbers.multiplier * 10**count / unit).denominator == 1
            ),
            _MOST_DECIMALS,
        )
        scaled = round(numbers.multiplier * 10**decimals / unit)
        largest = max(-own.start, own.stop - 1)
        if not scaled or largest > LARGEST or (largest + 1) * unit * abs(scaled) > 2**31:
            raise LessicoError("a range's numbers must have at most 9 digits, times its multiplier")
        return Call(self._signed(own, numbers.tenths, unit), slot, scaled, decimals)

    def ordinals(self, numbers: Range, slot: str) -> Call | None:
        """The same range as first, second and so on, for a language that has ordinal marks."""
        marks, ways = self._numerals.ordinal_marks, []
        end = self._graph.add(State(self._meaning, ()))
        for number in _within(numbers.numbers, 1, _LARGEST_ORDINAL + 1):
            said = texts_of(self._numerals.ordinal(number))
            mark = next((mark for mark in marks if said[0].endswith(mark)), marks[0])
            ways.append(_Way((Word(f"{number}{mark} ", said),), number, end))
        call = self.call(numbers._replace(tenths=()), slot)
        return call._replace(start=self._joined(ways)) if ways else None

    def _signed(self, numbers: range, tenths: tuple[int, ...], unit: int) -> int:
        end = self._graph.add(State(self._meaning, ()))
        ways = []
        if positive := _within(numbers, 0, LARGEST + 1):
            fractions = self._fractions(tenths, 1, end)
            start = self._in_any_way(positive, unit, self._joined([_Way((), 0, end), *fractions]))
            ways += [_Way((), 0, start), *self._with_leading_zeros(numbers, unit, end)]
            ways += fractions[: len(tenths)] if 0 in numbers else []  # "point five"
            if numbers.start < 0 and (plus := self._numerals.sign("+")):
                ways.append(_Way((Word("", plus),), 0, start))
        if negative := _within(numbers, -LARGEST, 0):
            sizes = range(-negative[-1], 1 - negative[0], negative.step)
            minus = self._words(self._before(-1, 1)[0])
            ways.append(_Way(minus, 0, self._in_any_way(sizes, -unit, end)))
            if tenths:  # they are added, so -5 is followed by -4.5
                less = range(sizes.start - 1, sizes.stop - 1, sizes.step)
                ends = self._fractions(tenths, -1, end)
                ways.append(_Way(minus, 0, self._in_any_way(less, -unit, self._joined(ends))))
        return self._joined(ways)

    def _fractions(self, tenths: tuple[int, ...], sign: int, end: int) -> list[_Way]:
        """One for each of `tenths`, and then "and a half"."""

        def written(tenth: int) -> str:
            return self._spell(7 + tenth / 10)[0].removeprefix(self._spell(7)[0]).lstrip() + " "

        ways = [_Way(self._words(written(tenth)), sign * tenth, end) for tenth in tenths]
        if 5 in tenths and (half := texts_of(choice(self._numerals.and_a_half))):
            ways.append(_Way((Word(written(5), half),), sign * 5, end))
        return ways

    def _in_any_way(self, numbers: range, unit: int, end: int) -> int:
        """As cardinals; and from three digits up, in groups and digit by digit."""
        ways = [_Way((), 0, self._whole(numbers, unit, end))]
        for length in range(3, len(str(numbers[-1])) + 1) if numbers[-1] > 100 else ():
            own = _within(numbers, 10 ** (length - 1), 10**length)
            for grouping in (*self._numerals.groupings(length), self._numerals.one_by_one(length)):
                ways += self._first_groups(own, grouping, unit, end, _PENALTY_OF_GROUPS)
        return self._joined(ways)

    def _with_leading_zeros(self, numbers: range, unit: int, end: int) -> list[_Way]:
        """The "oh five" of a clock's minutes, and the "zero zero four two" of a code."""
        length = len(str(numbers[-1]))
        is_a_code = numbers.start == 0 and numbers[-1] == 10**length - 1
        if length == 1 or numbers.start < 0 or not (length == 2 or is_a_code):
            return []
        padded = _within(numbers, 0, 10 ** (length - 1))
        grouping = self._numerals.one_by_one(length)
        ways = self._first_groups(padded, grouping, unit, end, _PENALTY_OF_GROUPS)
        if numbers == range(0, 60, numbers.step) and self._numerals.on_the_hour:
            ways.append(_Way((Word("00 ", (self._numerals.on_the_hour,)),), 0, end))
        return ways

    def _first_groups(
        self, numbers: range, grouping: Grouping, unit: int, end: int, penalty: int = 0
    ) -> list[_Way]:
        """The ways to begin those numbers that can be said in these groups of digits."""
        (width, read), rest = grouping[0], grouping[1:]
        scale, ways = 10 ** sum(group.width for group in rest), []
        for count in _counts(numbers, scale):
            digits, whole = str(count).zfill(width)[:width], count * scale
            if not (wordings := read(digits)):
                continue
            own = _within(numbers, whole, whole + scale)
            after = range(own.start - whole, own.stop - whole, own.step)
            then = self._later_groups(after, rest, unit, end) if rest else end
            for first, *others in _in_digits(wordings, digits, " " * (not rest)):
                if any(self._graph.states[then]):
                    ways.append(
                        _Way((first._replace(penalty=penalty), *others), whole * unit, then)
                    )
        return ways

    def _later_groups(self, numbers: range, grouping: Grouping, unit: int, end: int) -> int:
        if (key := (numbers, grouping, unit, end)) not in self._in_groups:
            self._in_groups[key] = self._joined(self._first_groups(*key))
        return self._in_groups[key]

    def _whole(self, numbers: range, unit: int, end: int) -> int:
        if (numbers, unit, end) not in self._built:
            groups = (self._joined(self._ways(numbers, scale, unit, end)) for scale in _SCALES)
            self._built[numbers, unit, end] = self._joined(_Way((), 0, group) for group in groups)
        return self._built[numbers, unit, end]

    def _ways(self, numbers: range, scale: int, unit: int, end: int) -> Iterable[_Way]:
        """To say those that begin with so many of `scale`."""
        own = _within(numbers, scale * (scale > 1), 1000 * scale)
        for count in _counts(own, scale):
            whole = count * scale
            if whole in own:
                for text in self._spell(whole):
                    yield from self._said(text + " ", count, whole * unit, end)
            if rest := _within(own, whole + 1, whole + scale):
                then = self._whole(
                    range(rest.start - whole, rest.stop - whole, rest.step), unit, end
                )
                for text in self._before(whole + 1, 1):
                    yield from self._said(text, count, whole * unit, then)

    def _said(self, text: str, count: int, amount: int, then: int) -> Iterable[_Way]:
        """`text` begins with the words of `count`."""
        before, tens, after = self._pieces(text, count)
        words = self._words(f"{before}\0{tens}\0{after}")
        yield _Way(words, amount, then)
        article = self._numerals.one_before_hundred
        if article and len(words) > 1 and words[0].spelling.strip() == self._spell(1)[0]:
            yield _Way((words[0]._replace(said=(article,)), *words[1:]), amount, then)
        if tens and (regional := tuple(self._numerals.regional(count % 100))):
            words = (*self._words(before), Word(tens, regional), *self._words(after))
            yield _Way(words, amount, then)

    def _spell(self, number: float) -> list[str]:
        if number not in self._spelt:
            self._graph.spend(_WORK_OF_SPELLING)
            try:
                self._spelt[number] = self._numerals.written(number)
            except ValueError:
                raise LessicoError(f"numbers cannot be read in {self._numerals.code}") from None
        return self._spelt[number]

    def _before(self, number: int, last: int) -> list[str]:
        """How a number begins, if it ends with that of `last`."""
        ending = self._spell(last)[0]
        found = [text.removesuffix(ending) for text in self._spell(number) if text.endswith(ending)]
        return found or [text + " " for text in self._spell(number - last)]

    def _pieces(self, text: str, count: int) -> tuple[str, str, str]:
        """Before, of and after the tens and ones. Some languages join them all in one word."""
        for part in self._spell(count % 100) if count % 100 and count > 1 else ():
            place = text.rfind(part)
            if place >= 0 and (count > 100 or place == 0):
                end = place + len(part)
                end += text[end : end + 1] == " "
                return text[:place], text[place:end], text[end:]
        return text, "", ""

    def _words(self, text: str) -> tuple[Word, ...]:
        return tuple(self._word(piece) for piece in re.findall("[^ \0]+ ?", text))

    def _word(self, spelling: str) -> Word:
        signs = (self._numerals.sign(typed) for typed in "−,")
        said = next((names for names in signs if spelling.strip() in names), None)
        said = said or tuple(self._numerals.variants(spelling.strip()))
        return Word(spelling, said if len(said) > 1 else ())

    def _joined(self, ways: Iterable[_Way]) -> int:
        """One state for all of them. A word takes as much of the amount as it is sure of."""
        meaning, arcs = 0, []
        by_word: dict[Word, list[_Way]] = {}
        for way in ways:
            self._graph.spend(1)
            if way.words:
                by_word.setdefault(way.words[0], []).append(way)
                continue
            state = self._graph.states[way.then]
            meaning |= state.meaning
            arcs += [(word, amount + way.amount, target) for word, amount, target in state.arcs]
        for word, alike in by_word.items():
            # Nothing is added at the end, so each amount that ends with this word needs an arc.
            ending = {
                w.amount for w in alike if len(w.words) == 1 and self._graph.states[w.then].meaning
            }
            least = min(ending or (way.amount for way in alike), key=abs)
            by_amount: dict[int, list[_Way]] = {}
            for way in alike:
                amount = way.amount if len(way.words) == 1 and way.amount in ending else least
                by_amount.setdefault(amount, []).append(
                    _Way(way.words[1:], way.amount - amount, way.then)
                )
            arcs += [(word, amount, self._joined(rest)) for amount, rest in by_amount.items()]
        return self._graph.add(State(meaning, tuple(sorted(set(arcs)))))


def _in_digits(wordings: Choice, digits: str, space: str) -> list[tuple[Word, ...]]:
    """A path for each length of wording. From the last, each word is spelt as one of the digits."""
    by_length: dict[int, list[list[str]]] = {}
    for text in texts_of(wordings):
        by_length.setdefault(len(text.split()), []).append(text.split())
    paths = []
    for length, alike in by_length.items():
        cut = max(len(digits) - length + 1, 1)
        spellings = [""] * length + [digits[:cut], *digits[cut:]]
        spellings[-1] += space
        said = (tuple(dict.fromkeys(column)) for column in zip(*alike, strict=True))
        paths.append(tuple(map(Word, spellings[-length:], said)))
    return paths


def _counts(numbers: range, scale: int) -> list[int]:
    """How many times `scale` goes into any of them."""
    some = [*numbers[:: max(scale // numbers.step, 1)], *numbers[-1:]]
    return sorted({number // scale for number in some})


def _within(numbers: range, first: int, end: int) -> range:
    """Those from `first`, and below `end`."""
    start = numbers.start + max(-((numbers.start - first) // numbers.step), 0) * numbers.step
    return range(start, min(numbers.stop, end), numbers.step)
