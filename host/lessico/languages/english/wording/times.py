"""Times of day, and the durations and ratios that are written like them."""

from lessico.languages.english.wording import numbers, units
from lessico.languages.english.wording.quantities import both
from lessico.languages.english.wording.tokens import Token, rule, word_set
from lessico.languages.graph import Choice, choice, in_order, one_of, rarer, when

_HOURS, _MINUTES, _SECONDS = map(units.named, ("hour*", "minute*", "second*"))
_BEFORE_A_TIME = word_set("alarm at by from till until wake")
_WITH_A_DURATION = word_set("bake cook countdown defrost heat microwave run timer wait")


def _clock(hour: int, minutes: int) -> Choice:
    """On a dial of twelve hours."""
    this, following = numbers.cardinal((hour - 1) % 12 + 1), numbers.cardinal(hour % 12 + 1)
    if not minutes:
        return in_order(this, "o'clock|")
    gap = min(minutes, 60 - minutes)
    span = {15: choice("quarter|a quarter"), 30: choice("half")}.get(gap, numbers.cardinal(gap))
    if minutes > 30:
        relative = in_order(span, "to", following)
    else:
        relative = in_order(span, "past" if gap == 30 else "past|~after", this)
    return one_of(
        in_order(this, numbers.pair(f"{minutes:02}")),
        when(gap % 5 == 0, rarer(relative)),
        when(gap == 30, rarer(in_order("half", this), 3)),
    )


def _with_half_of_day(hour: int, minutes: int) -> Choice:
    """The hour is from 0 to 23."""
    if hour < 12:
        letters, part = "A M", "in the morning"
    else:
        later = "in the evening|at night" if hour >= 19 else "in the evening|~in the afternoon"
        letters, part = "P M", later if hour >= 17 else "in the afternoon"
    clock = _clock(hour, minutes)
    figures = clock[:1] if minutes else clock[1:]
    named = {0: "midnight|~twelve midnight", 12: "noon|~twelve noon|~midday"}.get(hour)
    return one_of(
        in_order(figures, letters),
        when(not minutes, named or ()),
        rarer(in_order(clock, part)),
        rarer(in_order(clock, one_of(letters, "")), 2),
    )


@rule(r"(?P<hour>\d\d?)(?:[:.]?(?P<minutes>[0-5]\d))? ?(?i:(?P<half>[ap])\.? ?m)(?![A-Za-z])\.?")
def twelve_hour(token: Token) -> Choice:
    hour, minutes = int(token["hour"]), int(token["minutes"] or 0)
    half = token["half"].upper()
    digits = token["hour"] + token["minutes"]
    # 1010 AM may be a radio station.
    station = when(
        digits in token[0] and len(digits) > 2, in_order(numbers.amount(digits), half, "M")
    )
    if hour > 12 and digits in token[0]:
        return in_order(numbers.integer(digits), f"{half} M")
    hour = hour if hour > 12 else hour % 12 + 12 * (half == "P")
    return one_of(station, when(hour < 24, _with_half_of_day(hour, minutes)))


@rule(r"(?P<first>\d{1,3}):(?P<second>[0-5]\d)(?::(?P<third>[0-5]\d))?(?!\d)")
def with_colon(token: Token) -> Choice:
    first, second = int(token["first"]), int(token["second"])
    in_hours = both(first, _HOURS, second, _MINUTES, 30)
    figures = in_order(numbers.cardinal(first), numbers.pair(token["second"]))
    if token["third"]:
        if not (third := int(token["third"])):
            return one_of(in_hours, rarer(_time_of_day(token, first, second)))
        in_minutes = both(second, _MINUTES, third, _SECONDS, 30)
        if not first:
            return one_of(
                in_minutes, rarer(in_order(numbers.cardinal(second), numbers.pair(token["third"])))
            )
        return one_of(
            in_order(both(first, _HOURS, 0, _MINUTES, 30), in_minutes),
            in_order(figures, numbers.pair(token["third"])),
        )
    lasting = one_of(both(first, _MINUTES, second, _SECONDS, 30), in_hours)
    of_day = _time_of_day(token, first, second) or when(second, figures)
    if not first and not second:
        return one_of(of_day, "~zero")
    context = token.entry.lower().split()
    if token["first"] == "0" or not _WITH_A_DURATION.isdisjoint(context):
        return one_of(when(first and second, figures), lasting, rarer(of_day[:4]))
    if token.last_word.lower() in _BEFORE_A_TIME:
        return of_day or lasting
    return one_of(of_day, rarer(lasting))


def _time_of_day(token: Token, hour: int, minutes: int) -> Choice:
    if hour > 24:
        return ()
    padded = token["first"][0] == "0"
    head = numbers.one_by_one(token["first"])[:2] if padded else numbers.cardinal(hour)
    in_full = in_order(head, numbers.pair(token["second"]), "" if minutes else "|~hours")
    if hour == 12 and not minutes:
        return one_of(
            _clock(hour, minutes), "noon|~midday|~twelve noon|~twelve P M|~~twelve hundred"
        )
    if 0 < hour <= 12:
        morning = _with_half_of_day(hour, minutes)[:1] if hour < 12 else ()
        return one_of(_clock(hour, minutes), when(padded, rarer(one_of(in_full, morning))))
    return one_of(
        in_full,
        _with_half_of_day(hour % 24, minutes),
        rarer(_clock(hour, minutes)[:3], 2),
        when(not minutes, rarer(in_order(head, "o'clock|"), 2)),
    )
