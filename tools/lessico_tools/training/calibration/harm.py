"""How much each outcome counts in the fit, beside a right result that is missed.

The default threshold is one half, so these set the trade between wrong actions and second tries.
Half of the trials are traps, far more than in life, and each is chosen to be hard. The weights were
chosen on development scenes, to reject the most traps for at most three points of single words.
"""

from lessico_tools.training.calibration.outcomes import Outcome

_HARM = {
    "listed": 2.5,  # an entry was said, and another was heard
    "unlisted": 0.1,
    "neighbour": 0.45,  # "off" where only "on" is listed
    "replaced": 1.2,
    "alike": 1.2,
    "unsaid": 0.9,
    "before": 2.5,  # "don't"
    "after": 1.2,
    "talker": 0.6,
}
_HARM_OF_A_SOUND = 3.0  # a hum or music may go on all day

# Languages that the model barely heard fit loosely, so their unlisted words fit almost as well.
_UNLISTED_IN_MANY_LANGUAGES = 1.0


def count_of(outcome: Outcome, is_multilingual: bool) -> float:
    if outcome.right:
        return 1.0
    if outcome.case == "unlisted" and is_multilingual:
        return _UNLISTED_IN_MANY_LANGUAGES
    return _HARM.get(outcome.case, _HARM_OF_A_SOUND)
