import random

import pytest
import soundfile

from support import speak

VOCABULARY = [
    "ball", "book", "cat", "coat", "deep", "dog", "fish", "food",
    "gate", "green", "house", "jump", "kite", "lamp", "moon", "night",
    "open", "river", "shoe", "stone", "table", "voice", "water", "zoo",
]  # fmt: skip


@pytest.fixture(scope="session")
def synthetic(tmp_path_factory):
    """A small corpus of one synthetic voice: phrases to learn from, and single words to test on."""
    root, rng = tmp_path_factory.mktemp("synthetic"), random.Random(0)
    phrases = [" ".join(rng.sample(VOCABULARY, rng.randint(1, 3))) for _ in range(150)]
    for name, texts in (("phrases", phrases), ("words", VOCABULARY)):
        (root / name).mkdir()
        for number, text in enumerate(texts):
            soundfile.write(root / name / f"{number}.wav", speak(text, "kal16"), 16000)
        rows = [f"{number}.wav\t{text}\n" for number, text in enumerate(texts)]
        (root / name / "manifest.tsv").write_text("".join(["path\ttext\n", *rows]))
    (root / "words.txt").write_text("\n".join(VOCABULARY))
    return root


@pytest.fixture(scope="session")
def accuracy(lessico, synthetic):
    def measure(model, *options):
        vocabulary = ["--words", synthetic / "words.txt", "--model", model]
        return lessico(
            "evaluate", synthetic / "words", *vocabulary, "--no-reject", "--json", *options
        ).json[0]["accuracy"]

    return measure
