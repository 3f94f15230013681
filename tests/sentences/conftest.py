import pytest
import yaml

from lessico.sentences.build import Sentences


@pytest.fixture
def written(tmp_path):
    """A file of sentences, from YAML or from what it should hold."""

    def write(content, name="a.yaml"):
        text = content if isinstance(content, str) else yaml.safe_dump(content, sort_keys=False)
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def compiled(written):
    return lambda content: Sentences.read([written(content)], None, None)
