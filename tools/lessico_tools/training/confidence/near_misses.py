"""Traps: a phrase is listed with a small change, so that what was said must not be taken for it."""

import numpy as np

from lessico.languages.multi.mixture import unmarked
from lessico_tools.training.confidence.pieces import Piece
from lessico_tools.training.confidence.words import Words, language_of

_SHARES = {
    "replaced": 0.2,  # the listed phrase has another word in one place
    "alike": 0.08,  # and that word sounds much the same
    "unsaid": 0.08,  # it has a short word more, which was never said
    "before": 0.3,  # it lacks the first word that was said, as a command lacks "don't"
    "after": 0.34,  # it lacks the last
}
_TINY_LETTERS, _SHORT_LETTERS, _SHORT_PHONES = 2, 5, 4


class NearMisses:
    def __init__(self, words: Words) -> None:
        self._words = words
        self._by_language: dict[str, list[str]] = {}
        for word in words.all:
            self._by_language.setdefault(language_of(word), []).append(word)

    def any_word(self, like: str, rng: np.random.Generator) -> str:
        """Of the same language."""
        pool = self._by_language.get(language_of(like), [like])
        return pool[rng.integers(len(pool))]

    def short_word(self, like: str, rng: np.random.Generator) -> str:
        return min((self.any_word(like, rng) for _ in range(25)), key=len)

    def minimal_pairs(self, word: str) -> list[str]:
        """As "off" is to "on"."""
        paths = self._words.paths_of(word)
        is_short = paths and len(paths[0].phones) <= _SHORT_PHONES
        return self._words.sound_alike(word) if is_short else []

    def of(self, said: Piece, rng: np.random.Generator) -> tuple[str, list[str]]:
        """The kind of trap, and the words to list."""
        kind, words = str(rng.choice(list(_SHARES), p=list(_SHARES.values()))), list(said.words)
        # Readers swallow tiny words, so a change to one of those could not be heard.
        clear = [at for at, word in enumerate(words) if len(unmarked(word)) > _TINY_LETTERS] or [0]
        place = int(rng.choice(clear))
        if said.has_pause and kind in ("before", "after"):  # what is left may rightly be heard
            kind = "unsaid"
        if kind == "before" and words[clear[0] + 1 :]:
            return kind, words[clear[0] + 1 :]
        if kind == "after" and words[: clear[-1]]:
            return kind, words[: clear[-1]]
        if kind == "unsaid":
            more = self.short_word(words[0], rng)
            return kind, [*words, more] if rng.random() < 0.7 else [more, *words]
        if kind == "alike" and (pairs := self.minimal_pairs(words[place])):
            return kind, [*words[:place], str(rng.choice(pairs)), *words[place + 1 :]]
        is_short = len(unmarked(words[place])) <= _SHORT_LETTERS
        other = (self.short_word if is_short else self.any_word)(words[0], rng)
        if self._words.sound_the_same(other, words[place]):
            return "unsaid", [*words, other]
        return "replaced", [*words[:place], other, *words[place + 1 :]]
