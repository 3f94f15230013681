"""What training chooses for 3DP and for LITHAN's matcher."""

import numpy as np
import pytest

from benchmarks.corpora import image_of
from benchmarks.tasks.running import keywords
from lessico.formats.classes import MATCHERS
from lessico.image import Image
from lessico.model import load_model
from lessico.segments import calibration_of
from lessico.text.wordlist import entries_from
from lessico.vocabulary import Vocabulary
from lessico_core import frontend
from lessico_core.recognizer import CoreRecognizer
from lessico_core.spotter import match_entries, phone_string
from lessico_tools.formats.corpus import read_corpus
from lessico_tools.running.pieces import whole_costs
from lessico_tools.training.papers.lithan import calibrate_matcher
from lessico_tools.training.papers.preselection import Recipe, Spoken, add_preselection
from support import speak

SAID, UNSAID = ["telephone", "window"], ["microwave", "chocolate", "umbrella", "january"]


@pytest.mark.slow
def test_the_tables_chosen_for_3dp_keep_the_words_and_cost_least(bench):
    model, recordings = load_model(), bench.corpus("words-enrol")[::3]
    vocabulary = Vocabulary.of(entries_from([text for text, _ in recordings]), model)
    phones = {vocabulary.words[path.word]: path.phones for path in vocabulary.paths}
    words = [Spoken(frontend.log_mel(samples), phones[text]) for text, samples in recordings]

    def fitted(recipe):
        own = add_preselection(model, model.classes.classifier, words, recipe)
        core = CoreRecognizer(Image.build(vocabulary, own, "two-pass").core)
        rows = []
        for (text, _), word in zip(recordings, words, strict=True):
            core.recognize_frames(word.log_mel_q8)
            rows.append((vocabulary.words.index(text) in core.candidates(), core.operations()[0]))
        return own.classes.header, *np.mean(rows, axis=0)

    _, included, operations = fitted(Recipe())
    header, also_included, more_operations = fitted(Recipe("A4", matcher="optimal"))
    assert (header["symbols"] > 40, MATCHERS[header["matcher"]]) == (True, "optimal")
    assert min(included, also_included) >= 0.95
    assert operations < more_operations


def proposed(model):
    image = image_of(SAID + UNSAID, model).with_segments(model)
    core, paths = CoreRecognizer(image.core), image.vocabulary.paths
    costs = whole_costs(image, speak("the telephone rang as he opened a window"))
    best = match_entries(core, phone_string(core, costs), len(paths), False).max(axis=0)
    passing = best >= calibration_of(model).least_direct
    return {image.words[paths[n].word] for n in np.flatnonzero(passing)}


@pytest.mark.slow
def test_once_calibrated_lithans_matcher_keeps_what_is_said_and_drops_the_rest(bench):
    clips = read_corpus(bench.corpora / "train" / "librispeech")[::60]
    model = load_model().with_sections(lith=b"")
    assert calibrate_matcher(model, clips[:3]) is model  # too few hits to go by
    calibrated = calibrate_matcher(model, clips[:30])
    assert proposed(calibrated) == set(SAID)
    recordings = bench.corpus("sentences")[::3]
    before, after = (
        keywords.let_through([keywords.draw_keywords(recordings, own, 0)], own, recordings)
        for own in (model, calibrated)
    )
    assert 0 < after < before / 2
