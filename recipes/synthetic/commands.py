"""The synthetic corpus of training: commands, control words, and other words said alone."""

import re
from collections import Counter
from pathlib import Path
from random import Random

import yaml

from recipes.synthetic import voices
from recipes.synthetic.corpus import Line, speak
from recipes.synthetic.phrases import TEENS_AND_TENS, filled

_SCRIPT = Path(__file__).with_name("commands.yaml")
_ORDINARY_WORDS = 7000  # the most frequent; espeak-ng reads many of the rarer ones wrongly
_SHARES = {"commands": 0.4, "controls": 0.25, "words": 0.35}
_ENDINGS = {".": 0.8, "!": 0.14, "?": 0.06}


def _pieces(phrase: str, rng: Random) -> list[str]:
    """espeak-ng leaves the "on" of "turn on the fan" unstressed, unless a piece ends there."""
    return re.split(r"(?:(?<=\bon)|(?<=\boff)) ", phrase) if rng.random() < 0.7 else [phrase]


def commands_corpus(transcripts: Path, folder: Path) -> Path:
    """`transcripts` is a text, from which the ordinary words are drawn."""
    script = yaml.safe_load(_SCRIPT.read_bytes())
    values = {kind: own.split(", ") for kind, own in script["values"].items()}
    values["number"] = [*range(101), *TEENS_AND_TENS * 7]
    counts = Counter(re.findall(r"(?<!\S)[a-z]{3,}(?!\S)", transcripts.read_text("utf-8")))
    texts = {
        "commands": script["commands"],
        "controls": script["controls"].split(", "),
        "words": [word for word, _ in counts.most_common(_ORDINARY_WORDS)],
    }

    def phrase(rng: Random) -> list[str]:
        (kind,), (ending,) = (rng.choices(list(d), list(d.values())) for d in (_SHARES, _ENDINGS))
        return _pieces(filled(rng.choice(texts[kind]), values, rng)[0] + ending, rng)

    lines: list[Line] = []
    for voice, amount in script["voices"].items():
        rng = Random(voice)
        for _ in range(amount["clips"]):
            lines.append((voice, [p for _ in range(amount["phrases"]) for p in phrase(rng)]))
    names, tints = (script["kokoro"][key].split() for key in ("voices", "tints"))
    speakers = {name: voices.piper(name) for name in script["voices"] if name != "kokoro"}
    speakers["kokoro"] = voices.kokoro(folder.parent, names, names + tints)
    speak(lines, speakers, folder)
    return folder
