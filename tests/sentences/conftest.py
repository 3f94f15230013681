import pytest
import yaml

from lessico.sentences.build import Sentences
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.analysis.sentences import meaning_of_text


@pytest.fixture
def written(tmp_path):
    """A file of sentences, from YAML or from what it should hold."""

    def write(content, name="a.yaml"):
        text = content if isinstance(content, str) else yaml.safe_dump(content, sort_keys=False)
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def compiled(written):
    return lambda content: Sentences.read([written(content)], None, None)


@pytest.fixture
def understand():
    """The intent and the slots that the core finds in a text that is said perfectly, or None."""
    cores = {}

    def find(sentences, text):
        if sentences.graph not in cores:
            image = sentences.image()[0]
            cores[sentences.graph] = CoreRecognizer(image.core, max_active=4000, beam=30_000)
        found = meaning_of_text(cores[sentences.graph], sentences.model, text)
        return found and (found.intent, found.slots)

    return find
