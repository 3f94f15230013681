"""A range of numbers as a graph whose arcs add up to the number.

Millions and thousands each lead on to the graph of what may follow them, so the work grows with the
count of digits and not of numbers."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from lessico.errors import LessicoError
from lessico.languages.multi.wording import spellings
from lessico.sentences.graph import Call, Graph, Meaning, State, Word
from lessico.sentences.source import Range

LARGEST = 999_999_999

_MOST_DECIMALS, _WORK_OF_SPELLING = 6, 100
_SCALES = (1_000_000, 1000, 1)

# People say more than the written forms, which are what a result reports.
_ALSO_SAID = {
    "en": (("hundred|thousand", r"\g<0> and"), ("zero", "oh"), ("minus", "negative")),
    "de": (("ein(hundert|tausend)", r"\1"), ("zwei", "zwo")),
}


def number_words(language: str) -> list[str]:
    """Each word that numbers are said with, or none for a language whose numbers are not known.

    Where a language writes a number as one word, these are 0 to 100 and the hundreds."""
    numbers = [*range(101), *range(200, 1001, 100), 2000, 10**6, 2 * 10**6, -1, 1.5]
    try:
        texts = [text for number in numbers for text in spellings(number, language)]
    except ValueError:
        return []
    texts += ["a and oh negative half"] * (language == "en")
    return list(dict.fromkeys(re.findall(r"[^\s,-]+", " ".join(texts).lower())))


class _Way(NamedTuple):
    words: tuple[Word, ...]
    amount: int
    then: int  # the state that it goes on as


class Numbers:
    def __init__(self, graph: Graph, language: str) -> None:
        self._graph, self._language = graph, language
        self._meaning = graph.number_of(Meaning(None, ()))
        self._spelt: dict[float, list[str]] = {}
        self._built: dict[tuple[range, int, int], int] = {}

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

    def _signed(self, numbers: range, tenths: tuple[int, ...], unit: int) -> int:
        end = self._graph.add(State(self._meaning, ()))
        ways = []
        if positive := _within(numbers, 0, LARGEST + 1):
            ends = [_Way((), 0, end), *self._fractions(tenths, 1, end)]
            ways.append(_Way((), 0, self._whole(positive, unit, self._joined(ends))))
        if negative := _within(numbers, -LARGEST, 0):
            sizes = range(-negative[-1], 1 - negative[0], negative.step)
            minus = self._words(self._before(-1, 1)[0])
            ways.append(_Way(minus, 0, self._whole(sizes, -unit, end)))
            if tenths:  # they are added, so -5 is followed by -4.5
                less = range(sizes.start - 1, sizes.stop - 1, sizes.step)
                ends = self._fractions(tenths, -1, end)
                ways.append(_Way(minus, 0, self._whole(less, -unit, self._joined(ends))))
        return self._joined(ways)

    def _fractions(self, tenths: tuple[int, ...], sign: int, end: int) -> list[_Way]:
        return [
            _Way(self._words(text.removeprefix(self._spell(7)[0]) + " "), sign * tenth, end)
            for tenth in tenths
            for text in self._spell(7 + tenth / 10)[:1]
        ]

    def _whole(self, numbers: range, unit: int, end: int) -> int:
        if (numbers, unit, end) not in self._built:
            groups = (self._joined(self._ways(numbers, scale, unit, end)) for scale in _SCALES)
            self._built[numbers, unit, end] = self._joined(_Way((), 0, group) for group in groups)
        return self._built[numbers, unit, end]

    def _ways(self, numbers: range, scale: int, unit: int, end: int) -> Iterable[_Way]:
        """To say those that begin with so many of `scale`."""
        own = _within(numbers, scale * (scale > 1), 1000 * scale)
        for count in sorted(
            {n // scale for n in own[:: max(scale // own.step, 1)]} | {n // scale for n in own[-1:]}
        ):
            whole = count * scale
            if whole in own:
                for text in self._spell(whole):
                    yield from self._said(self._pieces(text + " ", count), whole * unit, end)
            if rest := _within(own, whole + 1, whole + scale):
                then = self._whole(
                    range(rest.start - whole, rest.stop - whole, rest.step), unit, end
                )
                for text in self._before(whole + 1, 1):
                    yield from self._said(self._pieces(text, count), whole * unit, then)

    def _said(self, words: tuple[Word, ...], amount: int, then: int) -> Iterable[_Way]:
        yield _Way(words, amount, then)
        if self._language == "en" and len(words) > 1 and words[0].spelling == "one ":
            yield _Way((Word("one ", ("a",)), *words[1:]), amount, then)

    def _spell(self, number: float) -> list[str]:
        if number not in self._spelt:
            self._graph.spend(_WORK_OF_SPELLING)
            try:
                forms = spellings(number, self._language)
            except ValueError:
                raise LessicoError(f"numbers cannot be read in {self._language}") from None
            self._spelt[number] = [form.replace("-", " ") for form in forms]
        return self._spelt[number]

    def _before(self, number: int, last: int) -> list[str]:
        """How a number begins, if it ends with that of `last`."""
        ending = self._spell(last)[0]
        found = [text.removesuffix(ending) for text in self._spell(number) if text.endswith(ending)]
        return found or [text + " " for text in self._spell(number - last)]

    def _pieces(self, text: str, count: int) -> tuple[Word, ...]:
        """Some languages join hundreds, tens and thousands in one word. Its parts are shared."""
        for part in self._spell(count % 100) if count % 100 else ():
            place = text.rfind(part)
            if place >= 0 and (count > 100 or place == 0):
                end = place + len(part)
                end += text[end : end + 1] == " "
                return self._words(f"{text[:place]}\0{text[place:end]}\0{text[end:]}")
        return self._words(text)

    def _words(self, text: str) -> tuple[Word, ...]:
        return tuple(self._word(piece) for piece in re.findall("[^ \0]+ ?", text))

    def _word(self, spelling: str) -> Word:
        for pattern, other in _ALSO_SAID.get(self._language, ()):
            if match := re.fullmatch(pattern, spelling.strip()):
                return Word(spelling, (match[0], match.expand(other)))
        return Word(spelling)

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


def _within(numbers: range, first: int, end: int) -> range:
    """Those from `first`, and below `end`."""
    start = numbers.start + max(-((numbers.start - first) // numbers.step), 0) * numbers.step
    return range(start, min(numbers.stop, end), numbers.step)
