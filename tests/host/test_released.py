"""Files that a release saved open in this one, and give the same results.

Those in tests/released are tiny models of random numbers, and their images of three entries. They
are given frames, so that the scores do not depend on how a clip's edges are padded.
"""

import json

import numpy as np
import pytest

from lessico.formats.settings import SEARCHES
from lessico.image import Image
from lessico.model import load_model
from lessico.recognizer import recognizer_for
from lessico_core.frontend import log_mel
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.formats.network import layers_of, network_sections
from support import ROOT, build_image

RELEASED = ROOT / "tests" / "released"


@pytest.mark.parametrize("name", ["format-1-neural", "format-1-vq"])
def test_images_and_models(name, kitchen):
    saved = json.loads((RELEASED / f"{name}.json").read_text())
    rebuilt = build_image(saved["entries"], load_model(RELEASED / f"{name}.lxm"), "groups")
    for image in (Image.read(RELEASED / f"{name}.lxi"), rebuilt.able_to("two-pass")):
        for search, expected in saved["nbest"].items():
            core = CoreRecognizer(image.core, SEARCHES.index(search))
            assert np.array(core.recognize_frames(log_mel(kitchen), 3).nbest).tolist() == expected


def test_an_image_of_sentences_with_a_wake_phrase(kitchen):
    image = Image.read(RELEASED / "format-2.lxi")
    heard = CoreRecognizer(image.core).recognize_frames(log_mel(kitchen))
    found = dict(zip(("word", "intent", "slots"), heard.sentence, strict=True))
    saved = json.loads((RELEASED / "format-2.json").read_text())
    assert found | {"score": heard.nbest[0][1]} == saved
    assert image.wake_phrases == ["bob box"]


def test_an_image_of_the_released_english_model_still_gets_other_searches(kitchen):
    """They are built from templates, which only the model has."""
    image = Image(build_image(["kitchen", "garden"], "en-0.2").data).with_segments()
    assert "hear" not in image.sections
    assert recognizer_for(image, "groups").recognize(kitchen, 16000).word == "kitchen"


def test_so_does_one_whose_scorer_is_no_longer_shipped(kitchen):
    model = load_model()
    layers = layers_of(model)
    layers[0].mix.weights[0, 0] ^= 1
    earlier = model.with_sections(**network_sections(layers))
    assert earlier.sections["NNET"] != model.sections["NNET"]
    image = Image(build_image(["kitchen", "garden"], earlier).data).with_segments()
    assert image.sections["NNET"] == earlier.sections["NNET"]
    assert recognizer_for(image, "groups").recognize(kitchen, 16000).word == "kitchen"
