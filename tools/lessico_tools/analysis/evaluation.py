"""How well an image recognises a set of recordings."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from lessico.errors import LessicoError
from lessico.image import Image
from lessico.recognizer import recognizer_for
from lessico.result import Result
from lessico.text.wordlist import Entry
from lessico.vocabulary import Vocabulary, can_say
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.common.parallel import map_on_all_cores
from lessico_tools.common.plotting import figure_saved_to

TOP = 5

Recording = tuple[str, Array]  # what is said, and the samples
Outcome = tuple[str, Sequence[Result]]  # what is said, and all that was heard in it

_SILENCE = Result("silence", None, 0.0, None, None, ())


@dataclass(frozen=True)
class Trial:
    said: str
    answers: frozenset[str]  # the entries that count as right; none if it is not on the list
    result: Result
    acted_again: bool = False  # a stream gave a second action, which no first one makes right

    @staticmethod
    def of(said: str, answers: frozenset[str], results: Sequence[Result]) -> "Trial":
        """A clip is judged by a wrong action if it gave one, and otherwise by its surest result."""
        actions = [result for result in results if result.word]
        wrong = [result for result in actions if result.word not in answers]
        chosen = max(wrong or actions or results, key=lambda r: r.confidence, default=_SILENCE)
        return Trial(said, answers, chosen, len(actions) > 1)

    def is_right(self, among: int = 1) -> bool:
        ranked = [match.word for match in self.result.nbest[:among]]
        return not self.acted_again and not self.answers.isdisjoint(ranked or [self.result.word])

    def is_accepted(self, threshold: float) -> bool:
        """An entry's own threshold, or a decoy, may have rejected a result above `threshold`."""
        if self.result.status == "wake":  # it has passed a threshold of its own
            return True
        return self.result.word is not None and self.result.confidence >= threshold


def right_answers(image: Image, texts: Iterable[str]) -> dict[str, frozenset[str]]:
    """For each text: the entry that is spelt so, and those that sound like that entry. A text that
    is not on the list has the entries that sound like it, as "2" has "two". A decoy has none."""
    model, words, decoys = image.model, image.vocabulary.words, image.decoys
    by_sound = image.vocabulary.by_sound(model)
    wanted = {text: text.casefold() for text in texts}
    folded = set(wanted.values())
    spelt: dict[str, set[int]] = {}
    for index, word in enumerate(words):
        if word.casefold() in folded:
            spelt.setdefault(word.casefold(), set()).add(index)
    for group in by_sound.values():
        for key in folded.intersection(words[index].casefold() for index in group):
            spelt[key] |= group

    def sounding_like(text: str) -> set[int]:
        spoken = [Entry(text, "", "")] if can_say(model, text) else []
        sounds = Vocabulary.of(spoken, model).by_sound(model)
        return {index for sound in sounds for index in by_sound.get(sound, ())}

    return {
        text: frozenset(words[index] for index in (spelt.get(key) or sounding_like(text)) - decoys)
        for text, key in wanted.items()
    }


def wake_answers(image: Image, said: str) -> frozenset[str]:
    return frozenset(p for p in image.wake_phrases if p.casefold() == said.casefold())


def judge(image: Image, outcomes: Sequence[Outcome]) -> "Evaluation":
    answers = right_answers(image, {said for said, _ in outcomes})
    return Evaluation(
        [
            Trial.of(said, answers[said] | wake_answers(image, said), heard)
            for said, heard in outcomes
        ]
    )


def evaluate(image: Image, recordings: list[Recording], search: str = "auto") -> "Evaluation":
    """As clips, with rejection off."""
    recognizer = recognizer_for(image, search, threshold=0, nbest=TOP)

    def run(recording: Recording) -> Outcome:
        return recording[0], [recognizer.recognize(recording[1], SAMPLE_RATE)]

    return judge(image, list(map_on_all_cores(run, recordings, "recognising")))


def _share(flags: list[bool]) -> float | None:
    return sum(flags) / len(flags) if flags else None


@dataclass(frozen=True)
class Evaluation:
    trials: list[Trial]

    def summary(self, threshold: float, confusions: int = 10) -> dict[str, Any]:
        """A share is None where there are no clips to take it of."""
        listed = [trial for trial in self.trials if trial.answers]
        unlisted = [trial for trial in self.trials if not trial.answers]
        accepted = [trial for trial in self.trials if trial.is_accepted(threshold)]
        wrong = Counter(
            (trial.said, trial.result.word) for trial in accepted if not trial.is_right()
        )
        return {
            "clips": len(self.trials),
            "listed": len(listed),
            "unlisted": len(unlisted),
            "threshold": threshold,
            "accuracy": _share([t.is_right() and t.is_accepted(threshold) for t in listed]),
            "wrong": _share([not t.is_right() and t.is_accepted(threshold) for t in listed]),
            "top5": _share([trial.is_right(TOP) for trial in listed]),
            "rejected": _share([not trial.is_accepted(threshold) for trial in listed]),
            "false_accepts": _share([trial.is_accepted(threshold) for trial in unlisted]),
            "confusions": [
                {"said": said, "heard": heard, "count": count}
                for (said, heard), count in wrong.most_common(confusions)
            ],
        }

    def curve(self) -> tuple[Array, Array]:
        """At each threshold from 0 to 1000 thousandths: the share of unlisted clips that are
        accepted, and that of listed ones that are not both accepted and right."""
        thresholds = np.arange(1001)[:, None] / 1000
        unlisted = np.array([t.result.confidence for t in self.trials if not t.answers])
        listed = np.array(
            [t.result.confidence if t.is_right() else -1 for t in self.trials if t.answers]
        )
        if not len(listed) or not len(unlisted):
            raise LessicoError("the curve needs clips of listed words and clips of other words")
        return (unlisted >= thresholds).mean(axis=1), (listed < thresholds).mean(axis=1)


def plot_rejection(curves: dict[str, Evaluation], threshold: float, path: Path) -> None:
    with figure_saved_to(path, 5.5, 4) as figure:
        axes = figure.subplots()
        for name, evaluation in curves.items():
            false_accepts, misses = (100 * shares for shares in evaluation.curve())
            chosen = round(threshold * 1000)
            label = name.replace("$", r"\$")
            axes.plot(false_accepts, misses, marker="o", markevery=[chosen], label=label)
        axes.set(xlabel="unlisted words accepted, %", ylabel="listed words missed or wrong, %")
        axes.set(
            xlim=(0, 25), ylim=(0, 40), title=f"Rejection; dots mark the threshold {threshold:g}"
        )
        axes.grid(alpha=0.3)
        axes.legend()
