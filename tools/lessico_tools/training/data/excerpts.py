"""Training excerpts: stretches of running speech, and words cut out to imitate isolated ones."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from lessico_core.arrays import Array
from lessico_tools.training.data.dataset import Dataset, Utterance
from lessico_tools.training.data.halves import SILENT
from lessico_tools.training.data.transcript import NO_WORD
from lessico_tools.training.workspace import Arrays

FRAMES = 128

_SHORTEST_WORD_FRAMES = 20
_PAUSE_FRAMES = 12  # of a real pause beside a word, this much comes along with it
_DEEPEST_FADE = 8  # octaves of energy: a last syllable can be as weak as a talker behind
_FRAMES_AT_FULL_WEIGHT = 6000  # of one speaker

# Most wrong commands confuse these words, and read books have few of them.
_CRITICAL_WORDS = """
    on off zero two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen
    sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety
""".split()  # noqa: SIM905
_CRITICAL_WEIGHT = 4

_WORD = np.dtype(
    [(name, np.int64) for name in ("utterance", "place", "start", "end", "head_end", "tail_start")]
    + [(name, np.int64) for name in ("pause_before", "pause_after")]
    + [("weight", np.float64), ("is_critical", np.bool_)]
)


@dataclass(frozen=True)
class Excerpts:
    """Rows of FRAMES frames, each from one utterance."""

    log_mel: Array  # rows x frames x bands, as log2
    presence: Array  # rows x frames: the gain of log_mel; background fills in for the rest
    labels: Array  # rows x frames
    level: Array  # rows: the energy of the utterance's loud frames
    background: Array  # rows x bands: the energy of its quiet ones
    alone: Array  # rows: whether it is a word cut out, and not running speech


def _critical_places(utterance: Utterance) -> set[int]:
    """There are none where the text's words are not those that alignment counts."""
    words = utterance.clip.text.lower().split()
    if len(words) != utterance.transcript.word.max() + 1:
        return set()
    return {place for place, word in enumerate(words) if word in _CRITICAL_WORDS}


def find_words(dataset: Dataset, utterances: list[Utterance], alignment: Arrays) -> Array:
    """The words that are long enough to pass for said alone, each with a weight for drawing it."""
    rows, texts = [], []
    for index, utterance in enumerate(utterances):
        places, labels = (alignment[key][utterance.frames] for key in ("words", "labels"))
        critical = _critical_places(utterance)
        edges = np.flatnonzero(np.diff(places, prepend=-2, append=-2)).tolist()
        turns = np.flatnonzero(np.diff(labels, prepend=-2, append=-2))
        first_turn = np.searchsorted(turns, edges).tolist()
        gaps = [0, *(np.diff(edges) * (places[edges[:-1]] == NO_WORD)).tolist(), 0]
        for n, (start, end) in enumerate(zip(edges, edges[1:], strict=False)):
            if places[start] != NO_WORD and end - start >= _SHORTEST_WORD_FRAMES:
                own = turns[first_turn[n] : first_turn[n + 1]]
                times = np.array([start, end, own[1], own[-1]]) + utterance.frames.start
                before, after = min(gaps[n], _PAUSE_FRAMES), min(gaps[n + 2], _PAUSE_FRAMES)
                # Slow words and words beside real pauses are the most like words said alone.
                weight = (
                    min((end - start) / len(own), 8) * (2 + bool(before)) * (1 + 2 * bool(after))
                )
                place = int(places[start])
                rows.append((index, place, *times, before, after, weight, place in critical))
                texts.append(labels[own[1:-1]].tobytes())
    words = np.array(rows, _WORD)
    counts = Counter(texts)
    words["weight"] /= np.sqrt([counts[text] for text in texts])
    return words


def speaker_weights(utterances: list[Utterance]) -> Array:
    """Each utterance's sampling weight, up to 1.

    Without it, a few readers with hours of speech would outweigh every other accent.
    """
    frames: Counter[str] = Counter()
    for utterance in utterances:
        frames[utterance.clip.speaker] += utterance.frames.stop - utterance.frames.start
    own = np.array([frames[u.clip.speaker] if u.clip.speaker else 1 for u in utterances])
    weights = np.sqrt(np.minimum(_FRAMES_AT_FULL_WEIGHT / own, 1))
    return weights / weights.max()


class ExcerptSource:
    """If `balanced`, speakers who said much are drawn less, and critical words more."""

    def __init__(
        self,
        dataset: Dataset,
        utterances: list[Utterance],
        alignment: Arrays,
        balanced: bool = False,
    ) -> None:
        weights = speaker_weights(utterances) if balanced else np.ones(len(utterances))
        self._log_mel, self._labels = dataset.log_mel, alignment["labels"]
        self._halves = dataset.halves
        self._starts, self._ends = np.array([(u.frames.start, u.frames.stop) for u in utterances]).T
        speech = [
            np.flatnonzero(self._labels[u.frames] > SILENT) + u.frames.start for u in utterances
        ]
        words = self.words = find_words(dataset, utterances, alignment)
        extra = weights[words["utterance"]] * words["is_critical"] * balanced
        extra *= _CRITICAL_WEIGHT - 1
        speech += [np.arange(word["start"], word["end"]) for word in words[extra > 0]]
        self._speech = np.concatenate(
            [
                frames[np.arange(0, len(frames) - 0.5, 1 / weight).astype(int)]
                for frames, weight in zip(speech, [*weights, *extra[extra > 0]], strict=True)
            ]
        )
        self._word_odds = np.cumsum(words["weight"] * (weights[words["utterance"]] + extra))
        self._level = np.empty(len(utterances), np.float32)
        self._background = np.empty((len(utterances), self._log_mel.shape[1]), np.float32)
        for index, utterance in enumerate(utterances):
            energy = np.exp2(self._log_mel[utterance.frames] / np.float32(256))
            total = energy.sum(axis=1)
            self._level[index] = total[total >= total.max() / 100].mean()
            quietest = np.argsort(total)[: 1 + len(total) // 8]
            self._background[index] = energy[quietest].mean(axis=0) - 1

    def draw(
        self, rng: np.random.Generator, rows: int, share_alone: float, share_whole: float = 0
    ) -> Excerpts:
        """Random excerpts with speed perturbation.

        `share_whole` of the rows change speed by repeating frames, which keeps their texture, and
        the rest by interpolating frames.
        """
        alone = round(rows * share_alone) if len(self.words) else 0
        parts = [self._running(rng, rows - alone)]
        if alone:
            odds = rng.uniform(0, self._word_odds[-1], alone)
            parts.append(self._alone(rng, self.words[np.searchsorted(self._word_odds, odds)]))
        order = rng.permutation(rows)
        utterance, position, *rest = (np.concatenate(p)[order] for p in zip(*parts, strict=True))
        whole = round(rows * share_whole)
        position[:whole] = np.rint(position[:whole])
        return self._cut(order >= rows - alone, utterance, position, *rest)

    def set_alone(self, rng: np.random.Generator, words: Array) -> Excerpts:
        """An isolated-word excerpt for each of `words`, which are rows of `self.words`."""
        return self._cut(np.ones(len(words), bool), *self._alone(rng, words))

    def _cut(
        self, alone: Array, utterance: Array, position: Array, presence: Array, labels: Array
    ) -> Excerpts:
        position = np.clip(position, self._starts[utterance, None], self._ends[utterance, None] - 1)
        below = position.astype(np.int64)
        above = np.minimum(below + 1, self._ends[utterance, None] - 1)
        fraction = (position - below).astype(np.float32)[..., None] / 256
        log_mel = self._log_mel.take(below, axis=0) * (1 / 256 - fraction)
        log_mel += self._log_mel.take(above, axis=0) * fraction
        return Excerpts(
            log_mel,
            presence.astype(np.float32),
            labels,
            self._level[utterance],
            self._background[utterance],
            alone,
        )

    def _labels_at(self, frame: Array, present: Array) -> Array:
        return np.where(present, self._labels.take(frame, mode="clip"), SILENT)

    def _running(self, rng: np.random.Generator, rows: int) -> tuple[Array, ...]:
        middle = self._speech[rng.integers(len(self._speech), size=rows)]
        utterance = np.searchsorted(self._ends, middle, side="right")
        phase = np.arange(FRAMES) * rng.uniform(0.05, 0.25, (rows, 1)) + rng.uniform(
            0, 7, (rows, 1)
        )
        speed = rng.uniform(0.52, 1.15, (rows, 1)) * (1 + 0.2 * np.sin(phase))
        position = np.cumsum(speed, axis=1)
        position += middle[:, None] - position[:, FRAMES // 2, None]
        frame = np.rint(position).astype(np.int64)
        present = (frame >= self._starts[utterance, None]) & (frame < self._ends[utterance, None])
        return utterance, position, present, self._labels_at(frame, present)

    def _alone(self, rng: np.random.Generator, words: Array) -> tuple[Array, ...]:
        word, rows = words[:, None], len(words)
        start, end = word["start"], word["end"]
        length = np.minimum((end - start) / rng.uniform(0.42, 1.05, (rows, 1)), FRAMES - 16)
        time = (np.arange(FRAMES) - (FRAMES - length) * rng.uniform(0.25, 0.75, (rows, 1))) / length

        # A word said alone slows down and fades as it ends.
        inside = np.clip(time, 0, 1)
        slowing = rng.uniform(0, 0.45, (rows, 1)) * inside * (1 - inside)
        position = start - 0.5 + (time + slowing) * (end - start)
        octaves = rng.triangular(0, 0, _DEEPEST_FADE, (rows, 1))
        fade = np.exp2(-octaves * inside ** rng.uniform(2, 3, (rows, 1)))

        # Where the word was cut from its neighbours, it gets an attack and a decay.
        since, until = position + 0.5 - start, end - 0.5 - position
        attack = np.clip((since + word["pause_before"]) / rng.uniform(1, 4, (rows, 1)), 0, 1)
        decay = np.clip((until + word["pause_after"]) / rng.uniform(1, 6, (rows, 1)), 0, 1)

        frame = np.rint(position).astype(np.int64)
        labels = self._labels_at(frame, (frame >= start) & (frame < end))
        at_edge = (frame < word["head_end"]) | (frame >= word["tail_start"])
        labels = np.where(at_edge, self._halves.beside_silence(labels), labels)
        return word["utterance"][:, 0], position, fade * (attack * decay) ** 2, labels
