"""Synthetic commands of home.yaml, and traps that resemble them, laid out as `eval/home` is."""

import json
from pathlib import Path
from random import Random
from typing import Any

import yaml

from lessico.files import write_bytes
from recipes.synthetic import voices
from recipes.synthetic.corpus import speak
from recipes.synthetic.phrases import TEENS_AND_TENS, Values, filled, kinds_in

GRAMMAR = Path(__file__).with_name("home.yaml")

_CLIPS = 400
_KOKORO_VOICES = ["af_heart", "af_river", "am_echo", "am_puck", "bf_alice", "bm_george"]
_PIPER_VOICE = "en_US-john-medium"

_COMMANDS = {
    "{put} on the {thing}": "Start",
    "{put} the {thing} on": "Start",
    "{put} off the {thing}": "Stop",
    "{put} the {thing} off": "Stop",
    "{put} {state} the lamps in the {room}": "Lamps",
    "{put} the {room} lamp {state}": "Lamps",
    "set the {room} lamps to {level} percent": "Level",
    "change the {room} to {level} percent": "Level",
    "lock the {store}": "Bolt",
    "unlock the {store}": "Unbolt",
    "open the {hatch}": "Open",
    "lower the {hatch}": "Close",
    "warm the water to {degrees} degrees": "Water",
    "remind me in {minutes} minutes": "Remind",
    "start a {minutes} minute countdown": "Remind",
    "clear the countdown": "Forget",
    "turn the music {way}": "Music",
}
_RANGES = {"level": range(101), "degrees": range(30, 61), "minutes": range(2, 81)}
_UNLISTED: Values = {
    "thing": ["stove", "roof lamp", "lathe", "fridge", "blender", "scanner", "oil heater", "torch"],
    "room": ["garden", "stable", "studio", "library", "music room", "lobby", "barn"],
    "store": ["mail box", "car", "middle drawer", "cupboard", "cabin"],
    "hatch": ["door", "valve", "curtain", "letter", "escape hatch", "wardrobe"],
    "level": [110, 120, 150, 200, 300],
    "degrees": [5, 13, 14, 15, 22, 65, 70, 85],
    "minutes": [85, 90, 95, 100, 120, 200],
}
_POLITE = [*["{}."] * 9, "please {}.", "{} please.", "could you {}?"]
_WORDINGS = {
    "command": _POLITE,
    "unlisted": ["{}."],
    "negated": ["don't {}.", "do not {}.", "never {}.", "no need to {}.", "I didn't {}."],
    "asked": ["did you {}?", "should I {}?", "shall we {}?", "how do I {}?", "will it {}?"],
    "qualified": ["{} tomorrow.", "{} later.", "{} at six.", "{} in an hour.", "{} if it rains."],
}
_KINDS = ["command"] * 7 + ["unlisted", "unlisted", "negated", "asked", "qualified"]


def _listed() -> Values:
    lists = yaml.safe_load(GRAMMAR.read_bytes())["lists"]
    numbers = {
        kind: [*own, *(n for n in TEENS_AND_TENS * (len(own) // 12) if n in own)]
        for kind, own in _RANGES.items()
    }
    words = {"put": ["turn", "turn", "switch", "put"], "state": ["on", "off"]}
    return {kind: own["values"] for kind, own in lists.items()} | numbers | words


def sentences() -> list[tuple[str, dict[str, Any]]]:
    """Each text, with its kind and what it should do."""
    rng, listed, found = Random(0), _listed(), []
    for _ in range(_CLIPS):
        kind = rng.choice(_KINDS)
        templates, values = list(_COMMANDS), listed
        if kind == "unlisted":
            templates = [own for own in templates if _UNLISTED.keys() & kinds_in(own)]
            values = {**listed, **_UNLISTED}
        template = rng.choice(templates)
        text, slots = filled(template, values, rng)
        slots.pop("put", None)
        meaning = {"intent": _COMMANDS[template], "slots": slots} if kind == "command" else None
        found.append((rng.choice(_WORDINGS[kind]).format(text), {"kind": kind, "meaning": meaning}))
    return found


def write_home(folder: Path, downloads: Path) -> None:
    speakers = {
        "kokoro": voices.kokoro(downloads, _KOKORO_VOICES, []),
        "piper": voices.piper(_PIPER_VOICE),
    }
    texts, labels = zip(*sentences(), strict=True)
    lines = [(list(speakers)[n % 3 > 0], [text]) for n, text in enumerate(texts)]
    names = [path.name for path in speak(lines, speakers, folder)]
    write_bytes(
        folder / "meanings.json", json.dumps(dict(zip(names, labels, strict=True))).encode()
    )
