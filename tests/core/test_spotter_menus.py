"""A spotter's menu behaves as that list alone would."""

import functools
import itertools

import numpy as np
import pytest

from lessico_core.spotter import CoreSpotter, SpotConfig
from support import DIGITS, build_image, speak, with_pauses

KEYWORDS, CONNECTED = SpotConfig(threshold=1), SpotConfig(connected=True)
EVERY_KIND = [config._replace(method=n) for config in (KEYWORDS, CONNECTED) for n in (0, 1)]

# Many of these sound like the digits, or begin as they do.
RIVALS = [
    "".join(parts)
    for parts in itertools.product(
        [*"bdflmnrstwz", "th"],
        [*"aeio", "ee", "ou"],
        [*"nxtr", "ne", "ro", "ve", "ven"],
    )
]
WORDS = tuple(dict.fromkeys([*RIVALS[::2], *DIGITS, "four wheel drive", *RIVALS[1::2]]))


@functools.cache
def image_of(words):
    return build_image(words).with_segments()


@pytest.fixture(scope="module")
def said():
    texts = ("three five nine nine two seven", "the fox was never seen in a four wheel drive")
    return with_pauses(*map(speak, texts), speak("zero", "slt"))


def spotter_for(words, config, menu=None):
    spotter = CoreSpotter(image_of(words).core, config)
    if menu is not None:
        spotter.set_enabled(np.isin(words, menu))
    return spotter


def spelt(words, hits):
    return [hit._replace(word=words[hit.word]) for hit in hits]


def heard(words, config, samples, menu=None):
    spotter = spotter_for(words, config, menu)
    return spelt(words, spotter.feed(samples) + spotter.finish())


@pytest.mark.parametrize("config", EVERY_KIND)
@pytest.mark.parametrize("menu", [DIGITS, ("seven",), ("two", "four", "four wheel drive")])
def test_words_times_and_confidence_are_those_of_the_list_alone(config, menu, said):
    alone = heard(menu, config, said)
    assert alone
    assert heard(WORDS, config, said, menu) == alone != heard(WORDS, config, said)


@pytest.mark.parametrize("config", EVERY_KIND)
def test_all_entries_or_none(config, said):
    spotter, expected = spotter_for(WORDS, config, ()), heard(WORDS, config, said)
    assert spotter.feed(said) + spotter.finish() == []
    for everything in (np.ones(len(WORDS), bool), None):
        spotter.set_enabled(np.isin(WORDS, DIGITS))
        spotter.set_enabled(everything)
        assert spelt(WORDS, spotter.feed(said) + spotter.finish()) == expected


@pytest.mark.parametrize("config", EVERY_KIND)
def test_a_menu_too_long_for_a_tree_of_its_own_still_limits_the_words(config):
    config, said = config._replace(max_active=200), with_pauses(speak("seven"), speak("eight"))
    assert {"seven", "eight"} <= {hit.word for hit in heard(WORDS, config, said)}
    found = {h.word for h in heard(WORDS, config, said, [w for w in WORDS if w != "seven"])}
    assert "eight" in found
    assert "seven" not in found


@pytest.mark.parametrize("config", EVERY_KIND)
def test_the_menu_may_change_at_any_moment_of_a_stream(config):
    config = config._replace(threshold=500 * (not config.connected))
    first, second = speak("seven seven"), np.pad(speak("zero"), 16000)
    (last,) = heard(("zero",), config, np.concatenate([first, second]))[-1:]
    for moment in range(0, len(first) + 1, 1600):
        spotter = spotter_for(WORDS, config, ["seven"])
        spotter.feed(first[:moment])
        spotter.set_enabled(np.isin(WORDS, ["zero"]))
        later = spotter.feed(np.concatenate([first[moment:], second])) + spotter.finish()
        assert {hit.word for hit in spelt(WORDS, later)} == {"zero"}
        assert (later[-1].start_ms, later[-1].end_ms) == (last.start_ms, last.end_ms)
