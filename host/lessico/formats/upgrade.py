"""The one step that brings a model of formats 1 and 2 up to date, as it is loaded.

Their classifiers had one shape, and did not name their inputs. For images, upgrade.c does the same.
"""

from lessico.formats import classifier, listening
from lessico.formats.container import Sections

_HIDDEN_UNITS = 8
_ENTRY_INPUTS = (
    "misfit margin evidence loop_cost speech_steps faintness doubt unfinished earlier louder "
    "contrast fall chatter span entries"
)
_KEYWORD_INPUTS = (
    "lead doubt hit_steps phones lead_per_phone clarity after_pause before_pause earlier louder "
    "contrast fall chatter murmur linear_doubt"
)


def upgraded(sections: Sections) -> Sections:
    own, hear = dict(sections), sections.get("hear", b"")
    if hear:
        own["hear"] = hear[: listening.LAYOUT.size]
    for tag, inputs, weights in (
        (classifier.OF_ENTRIES, _ENTRY_INPUTS, hear[listening.LAYOUT.size :]),
        (classifier.OF_SENTENCES, _ENTRY_INPUTS, own.pop("sent", b"")),
        (classifier.OF_KEYWORDS, _KEYWORD_INPUTS, own.pop("spot", b"")),
    ):
        if weights:
            own[tag] = classifier.with_inputs(inputs.split(), _HIDDEN_UNITS, weights)
    return own
