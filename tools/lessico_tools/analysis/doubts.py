"""What spoke against a result, for `explain`."""

from typing import Any, NamedTuple

from lessico.formats.guards import DECOY, thresholds_of
from lessico.formats.hmm import COST_PER_NAT
from lessico.formats.rivals import read_rivals, words_in
from lessico.image import Image
from lessico.text.wordlist import Entry
from lessico.vocabulary import Vocabulary, can_say
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer, CoreResult, Rival
from lessico_core.spotter import CoreSpotter, SpotConfig

_RIVAL_COLOUR = "#b0262e"
_LEAST_LEAD_NATS = 5  # rivals lead by less somewhere in most good utterances


class Doubts(NamedTuple):
    lines: tuple[str, ...] = ()
    rival: Rival | None = None

    @staticmethod
    def about(image: Image, core: CoreRecognizer, result: CoreResult, samples: Array) -> "Doubts":
        """The user's guard, the rival words and the runner-up. `result` is the latest of `core`."""
        if not result.nbest:
            return Doubts()
        ranked = [own.words for own in (result.sentence, *result.other_sentences) if own]
        ranked = ranked or [image.core.word(index) for index, _ in result.nbest]
        lines, rival = [], core.rival()
        guard = 0 if result.row is None else thresholds_of(image.sections).get(result.row, 0)
        if guard == DECOY:
            lines.append("it is a decoy")
        elif guard > result.confidence:
            lines.append(f"its own threshold is {guard / 1000:g}")
        if rival and rival.is_opposite:
            lines.append("the opposite of one of its words fits better")
        rival = rival if rival and rival.lead >= _LEAST_LEAD_NATS else None
        if rival:
            start, end = min(result.start_ms, rival.start_ms), max(result.end_ms, rival.end_ms)
            words = _in_rival_words(image, samples, ranked, start, end)
            lines.append(f"rival words lead by {rival.lead:.0f} nats where it is hatched: {words}")
        if len(ranked) > 1:
            behind = (result.nbest[0][1] - result.nbest[1][1]) / COST_PER_NAT
            lines.append(f"next: {ranked[1]}, {behind:.0f} nats behind")
        return Doubts(tuple(lines), rival)

    def mark(self, axes: Any) -> None:
        if self.rival:
            start, end = self.rival.start_ms / 1000, self.rival.end_ms / 1000
            axes.axvspan(start, end, fill=False, hatch="/", edgecolor=_RIVAL_COLOUR, alpha=0.6)


def _in_rival_words(
    image: Image, samples: Array, texts: list[str], start_ms: int, end_ms: int
) -> str:
    """The listener keeps no string of its rivals, so they are searched again, as connected words.
    An image does not spell the vocabulary's own words: those that `texts` lack appear as phones."""
    model, (spellings, paths) = image.model, read_rivals(image.sections["RIVL"])
    entries = [Entry(word, "", "") for word in " ".join(texts).split() if can_say(model, word)]
    known = Vocabulary.of(entries, model)
    names = {b"".join(words_in(path.phones)): known.words[path.word] for path in known.paths}
    for path in paths:
        phones = f"/{' '.join(model.phones[phone] for phone in path.phones)}/"
        spellings[path.word] = spellings[path.word] or names.get(path.phones, phones)
    listed = Image.build(Vocabulary(spellings, paths), model)
    spotter = CoreSpotter(listed.core, SpotConfig(connected=True))
    hits = spotter.feed(samples) + spotter.finish()
    return " ".join(spellings[h.word] for h in hits if h.end_ms > start_ms and h.start_ms < end_ms)
