"""PocketSphinx, with its own model and dictionary and a grammar of one entry, or of a loop."""

import tempfile
from pathlib import Path

from lessico.errors import require
from lessico.languages import load_language
from lessico.languages.base import PAUSE
from lessico.languages.english.arpabet import without_stress
from lessico_core.arrays import Array


class Sphinx:
    def __init__(self, entries: list[str], *, looped: bool = False) -> None:
        pocketsphinx = require("pocketsphinx", "bench", "the benchmark")
        self._decoder = pocketsphinx.Decoder(lm=None, cmn="batch", loglevel="FATAL")
        self._entries = {entry.lower(): entry for entry in entries}
        # It has no letter-to-sound, so it borrows ours for the words that it lacks.
        for word in {word for entry in self._entries for word in entry.split()}:
            if self._decoder.lookup_word(word) is None:
                phones = without_stress(load_language("en").pronounce(word)[0].phones)
                self._decoder.add_word(word, " ".join(p for p in phones if p != PAUSE), False)
        with tempfile.TemporaryDirectory() as folder:
            grammar = Path(folder, "list.fsg")
            grammar.write_text(_grammar(list(self._entries), looped), "utf-8")
            self._decoder.add_fsg("list", self._decoder.read_fsg(str(grammar)))
        self._decoder.activate_search("list")

    def recognize(self, samples: Array) -> str | None:
        return self._entries.get(self.hear(samples))

    def hear(self, samples: Array) -> str:
        self._decoder.start_utt()
        self._decoder.process_raw(samples.tobytes(), full_utt=True)
        self._decoder.end_utt()
        hypothesis = self._decoder.hyp()
        return hypothesis.hypstr if hypothesis else ""


def _grammar(entries: list[str], looped: bool) -> str:
    lines, states = ["TRANSITION 1 0 1.0"] * looped, 2
    chance = 1 / len(entries) if looped else 1.0
    for words in map(str.split, entries):
        path = [0, *range(states, states + len(words) - 1), 1]
        lines += [
            f"TRANSITION {a} {b} {1.0 if a else chance} {w}"
            for a, b, w in zip(path, path[1:], words, strict=False)
        ]
        states += len(words) - 1
    heading = ["FSG_BEGIN list", f"NUM_STATES {states}", "START_STATE 0", "FINAL_STATE 1"]
    return "\n".join([*heading, *lines, "FSG_END", ""])
