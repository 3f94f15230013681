"""The grammar's search against brute force, and its meanings against hassil's."""

import itertools
import re
import tempfile
from dataclasses import replace
from pathlib import Path

import hassil
import numpy as np
import pytest
import yaml
from hassil.sample import sample_intents
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lessico.formats import grammar
from lessico.formats.hmm import COST_PER_NAT
from lessico.model import load_model
from lessico.sentences import sounds
from lessico.sentences.build import Sentences
from lessico.sentences.graph import Word
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.analysis.sentences import meaning_of_text
from support import grammar_of

pytestmark = pytest.mark.filterwarnings("ignore:.*the same words are")

WORDS = st.sampled_from(["go", "a", "cat", "two", "too", "light[s]", "up", "{pet}", "<way>", "{n}"])
TEMPLATES = st.recursive(
    WORDS,
    lambda inner: st.one_of(
        st.builds("{} {}".format, inner, inner),
        st.builds("({}|{})".format, inner, inner),
        st.builds("[{}] {}".format, inner, inner),
        st.builds("({};{})".format, inner, inner),
    ),
    max_leaves=4,
)
PARTS = {
    "expansion_rules": {"way": "(left|right [now])"},
    "lists": {
        "pet": {"values": ["dog", {"in": "[big] bird[s]", "out": 7}]},
        "n": {"range": {"from": 20, "to": 21}},
    },
}


def compile_and_sample(templates):
    uses = itertools.count()  # a slot cannot be filled twice
    templates = [re.sub(r"\{(\w+)", lambda m: f"{m[0]}:{m[1]}{next(uses)}", t) for t in templates]
    content = grammar_of(*templates, **PARTS)
    intents = hassil.Intents.from_dict(content)
    samples = list(itertools.islice(sample_intents(intents, language="en"), 200))
    assume(len(samples) < 200)
    texts = {" ".join(text.replace("-", " ").split()) for _, text in samples}
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "a.yaml")).write_text(yaml.safe_dump(content))
        sentences = Sentences.read([path], None, None)
    return sentences, intents, sorted(text for text in texts if not any(map(str.isdigit, text)))


def exact_core(sentences):
    return CoreRecognizer(sentences.image()[0].core, max_active=60_000, beam=30_000)


def cost_of_phones(hmm, phones, costs):
    """The best alignment of one string of phones, with 0 for a pause."""
    states = hmm.chains[[0, *phones], [*phones, 0]].ravel()
    states = np.append(0, states[states >= 0])
    best = np.append(0, np.full(len(states) - 1, np.inf))
    for row in costs:
        best = np.minimum(best, np.append(np.inf, best[:-1])) + row[states]
    return best[-2:].min()  # the last silence need not have begun


def cost_of_text(text, sentences, costs):
    words = [Word(word) for word in text.split()]
    spoken, _ = sounds.pronounce_all(words, *sentences)
    choices = [[*own.items()] for own in spoken]
    totals = [
        cost_of_phones(
            sentences.model.hmm,
            [p for (phones, _), pause in zip(way, (*pauses, ())) for p in (*phones, *pause)],  # noqa: B905
            costs,
        )
        + 2 * COST_PER_NAT * sum(penalty for _, penalty in way)
        for way in itertools.product(*choices)
        for pauses in itertools.product([(), (0,)], repeat=len(words) - 1)
    ]
    return min(totals) + (len(words) - 1) * grammar.WORD_COST * COST_PER_NAT


@settings(max_examples=25)
@given(st.lists(TEMPLATES, min_size=1, max_size=2), st.integers(0, 2**32))
def test_the_search_equals_brute_force(templates, seed):
    sentences, _, texts = compile_and_sample(templates)
    assume(len(texts) <= 24 and max(len(text.split()) for text in texts) <= 4)
    costs = np.random.default_rng(seed).integers(0, 120, (40, 640)).astype(np.uint16)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sounds, "hesitation", lambda _: {})
        found, cost = exact_core(sentences).search_sentences(costs)
    by_text = {text: cost_of_text(text, sentences, costs) for text in texts}
    assert cost == min(by_text.values()) == by_text[found.words]


@settings(max_examples=40)
@given(st.lists(TEMPLATES, min_size=1, max_size=3))
def test_hassil_gives_the_same_meaning_to_the_words_that_are_heard(templates):
    sentences, intents, texts = compile_and_sample(templates)
    core = CoreRecognizer(sentences.image()[0].core, max_active=4000, beam=30_000)
    for text in texts[:: 1 + len(texts) // 8]:
        heard = meaning_of_text(core, sentences.model, text)
        assert heard.words.replace("too", "two") == text.replace("too", "two")
        theirs = hassil.recognize_best(heard.words, intents)
        assert heard.intent == theirs.intent.name
        parses = hassil.recognize_all(heard.words, intents)
        assert heard.slots in [{k: v.value for k, v in p.entities.items()} for p in parses]


def test_a_small_cap_and_a_long_utterance_stay_within_the_history(compiled):
    sentences = compiled(grammar_of(" ".join(["(one|two|three)"] * 60)))
    text = " ".join(np.random.default_rng(0).choice(["one", "two", "three"], 60))
    core = CoreRecognizer(sentences.image()[0].core, max_active=64)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("lessico.text.wordlist.MAX_ENTRY_CHARACTERS", 400)
        assert meaning_of_text(core, sentences.model, text).words == text


def test_a_model_with_no_listener_gets_one_for_sentences(compiled):
    model = load_model("en-vq")
    older = {tag: own for tag, own in model.sections.items() if tag not in ("hear", "cent")}
    sentences = compiled(grammar_of("go (up|down)"))._replace(model=replace(model, sections=older))
    assert meaning_of_text(exact_core(sentences), sentences.model, "go down").words == "go down"
