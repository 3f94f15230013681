"""How much each outcome counts in the fit, beside a short command that is missed.

The default threshold is one half, so these set the trade between wrong actions and second tries.
Half of the trials are traps, far more than in life, and each is chosen to be hard. The weights
reject the most traps for a few points of commands in noise, on development scenes.
"""

from lessico.model import Model
from lessico_core.recognizer import FEATURES
from lessico_tools.training.confidence.outcomes import Outcome

_HARM = {
    "neighbour": 0.45,  # "off" where only "on" is listed
    "replaced": 0.8,
    "alike": 0.6,
    "unsaid": 2.4,
    "before": 3.6,  # "don't"
    "after": 1.1,
    "talker": 0.4,
}
# There, the word that differs may be a slot's value.
_HARM_IN_A_GRAMMAR = _HARM | {"replaced": 1.4, "alike": 1.0, "before": 3.2}
_HARM_OF_A_SOUND = 2.0  # a hum or music may go on all day

# For a short list, and for a long one, which has a close neighbour of most words. Languages that
# the model barely heard fit loosely, so their unlisted words fit almost as well as listed ones.
# A higher weight for a long list soon costs many of its words across a room.
_UNLISTED, _UNLISTED_IN_MANY_LANGUAGES = (0.02, 1.0), (0.3, 6.0)
# Without rival words they are harder to tell: a short list lets more in, and a long one loses more.
_UNLISTED_WITHOUT_RIVALS = (0.6, 0.3)
_LONG_LIST = 64

# One entry was said and another was heard. That counts most where it happens most.
_MISHEARD_WORD, _MISHEARD_PHRASE, _MISHEARD_OVER_TALK = 0.8, 1.0, 3.0

# A long sentence is tiresome to repeat, and some word of it is nearly always unclear, so a miss
# counts far more there. A negation and a wrong slot must keep up with that, or they would get in.
_LONG_SENTENCE_MISSED = 20.0
_IN_A_LONG_SENTENCE = {"before": 5.6, "listed": 10.0, "replaced": 2.0}


def _feature(outcome: Outcome, name: str) -> float:
    return float(outcome.features[FEATURES.index(name)])


def _harm_of_mishearing(outcome: Outcome) -> float:
    if outcome.setting and outcome.setting.background == "talker":
        return _MISHEARD_OVER_TALK
    return _MISHEARD_PHRASE if _feature(outcome, "words") > 0 else _MISHEARD_WORD


def _harms_of_unlisted(model: Model) -> tuple[float, float]:
    if model.is_multilingual:
        return _UNLISTED_IN_MANY_LANGUAGES
    return _UNLISTED if model.scorer == "neural" else _UNLISTED_WITHOUT_RIVALS


def _harm_of(outcome: Outcome, model: Model) -> float:
    if outcome.case == "listed":
        return _harm_of_mishearing(outcome)
    if outcome.case == "unlisted":
        short, long = _harms_of_unlisted(model)
        return long if 2 ** _feature(outcome, "entries") > _LONG_LIST else short
    by_case = _HARM_IN_A_GRAMMAR if _feature(outcome, "sentence") else _HARM
    return by_case.get(outcome.case, _HARM_OF_A_SOUND)


def count_of(outcome: Outcome, model: Model) -> float:
    length = _feature(outcome, "long_sentence") / 4  # from 0 to 1
    if outcome.right:
        return _LONG_SENTENCE_MISSED**length
    return _harm_of(outcome, model) * _IN_A_LONG_SENTENCE.get(outcome.case, 1) ** length
