"""PocketSphinx as a listener. Its own endpointer cuts the stream, and in its grammar any string of
phones competes with the entries, so that it can reject."""

import math
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

import numpy as np

from benchmarks.engines.cache import cached
from benchmarks.engines.sphinx import decoder as sphinx
from benchmarks.streams import Answer, Script
from lessico_core.arrays import Array

HEARS_EVERY = 3  # of the streams, since it is slow

# Of each phone of unlisted speech, where an entry has 1. Of 1, 0.1, 0.01 and 0.0001, this gets the
# most commands without hundreds of false words an hour.
_PHONE_CHANCE = 0.01
_PHONES = (
    "AA AE AH AO AW AY B CH D DH EH ER EY F G HH IH IY JH K "
    "L M N NG OW OY P R S SH T TH UH UW V W Y Z ZH"
)
_PHONE_WORDS = {f"_{phone}": phone for phone in _PHONES.split()}
_LOOSE, _STRICT = 0, 3  # modes of its endpointer


def hears(scripts: list[Script], has_talker: bool = False) -> list[list[Answer]]:
    """The answers to each stream; from the cache, if these scripts have been heard before."""
    # The strict mode gets more commands with a talker behind, and fewer elsewhere.
    mode = _STRICT if has_talker else _LOOSE
    decoder = sphinx.new_decoder()
    lists = [{entry.lower(): entry for entry in s.menu or s.entries} for s in scripts]
    borrowed = sphinx.borrowed_words(decoder, [entry for listed in lists for entry in listed])
    unlisted = dict.fromkeys(_PHONE_WORDS, _PHONE_CHANCE)
    grammars = [sphinx.grammar_of(list(listed), unlisted=unlisted) for listed in lists]

    def listen() -> list[list[Answer]]:
        sphinx.add_words(decoder, borrowed | _PHONE_WORDS)
        answers = []
        for script, listed, grammar in zip(scripts, lists, grammars, strict=True):
            sphinx.use_grammar(decoder, grammar)
            answers += [_answers(decoder, listed, own.samples, mode) for own in script.streams]
        return answers

    settings = [mode, version("pocketsphinx"), sphinx.OPTIONS, borrowed, lists, grammars]
    audio = (stream.samples for script in scripts for stream in script.streams)
    return [[Answer(*answer) for answer in own] for own in cached(settings, audio, listen)]


def _answers(decoder: Any, listed: dict[str, str], samples: Array, mode: int) -> list[Answer]:
    """Each utterance is decoded whole, which gives it the better mean normalisation."""
    decoder.reinit_feat()  # forgets the noise of the stream before
    heard = ((sphinx.decode(decoder, speech), at) for speech, at in _utterances(samples, mode))
    return [Answer(listed[text], at) for text, at in heard if text in listed]


def _utterances(samples: Array, mode: int) -> Iterator[tuple[Array, float]]:
    """Each with the number of samples that the endpointer had heard when it closed it."""
    endpointer = sphinx.package().Endpointer(vad_mode=mode)
    size, speech = endpointer.frame_bytes // samples.itemsize, b""
    for end in range(size, len(samples) + size, size):
        frame, is_last = samples[end - size : end].tobytes(), end >= len(samples)
        speech += (endpointer.end_stream if is_last else endpointer.process)(frame) or b""
        if speech and (is_last or not endpointer.in_speech):
            yield np.frombuffer(speech, np.int16), math.inf if is_last else end
            speech = b""
