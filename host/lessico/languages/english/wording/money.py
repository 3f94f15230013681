"""Sums of money."""

from lessico.languages.english.wording import numbers, units
from lessico.languages.english.wording.quantities import counted
from lessico.languages.english.wording.tokens import Token, rule, table
from lessico.languages.graph import Choice, in_order, one_of, rarer, when

# Each currency's unit, and after the comma its hundredth.
CURRENCIES = table("""
$ USD CAD AUD NZD = dollar*|~buck*, cent*; € EUR = euro*|~euro, cent*
£ GBP = pound*|~quid, penny>pence|P; ¥ JPY = yen|~~yuan, sen; ₹ INR = rupee*, paisa>paise
CHF = franc*|swiss franc*, cent*; ₩ = won, jeon; ₽ = ruble*, kopeck*; ₱ = peso*, centavo*
""")
_COUNTRIES = table("U = U S; A = australian; C = canadian; N = new zealand; H = hong kong")
_SCALES = table("""
k thousand = thousand; m mn mil million = million; b bn billion = billion; t tn trillion = trillion
""")
_SUM = (
    rf"(?P<whole>{numbers.INTEGER}|(?=\.\d))(?:(?:\.|,(?=\d\d(?!\d)))(?P<places>\d+))?"
    rf"(?: ?(?P<scale>(?i:{'|'.join(_SCALES)}))\b)?"
)
_CODES = "|".join(name for name in CURRENCIES if name.isalpha())
_SIGNS = "[" + "".join(name for name in CURRENCIES if not name.isalpha()) + "]"


def _sum(token: Token) -> Choice:
    unit, hundredth = map(units.named, CURRENCIES[token["currency"].upper()].split(", "))
    whole, places = token["whole"] or "0", token["places"]
    if token["scale"] or len(places) > 2:
        digits = whole.replace(",", "").replace(" ", "")
        number = numbers.decimal(digits, places) if places else numbers.amount(whole)
        scale = _SCALES.get(token["scale"].lower(), "")
        return one_of(
            in_order(number, scale, one_of(unit.several, rarer(unit.one), "~~")),
            when(scale == "thousand", rarer(in_order(number, "K|grand"))),
        )
    number, cents = numbers.amount(whole), int(places.ljust(2, "0"))
    head = counted(number, unit, is_one=whole == "1", describes=token.next_word.isalpha())
    if not cents:
        return one_of(head, rarer(number, 2))
    tail = in_order(numbers.cardinal(cents), hundredth.one if cents == 1 else hundredth.several)
    if not whole.strip("0"):
        return tail
    head = one_of(head, when(token["currency"] in "£€", in_order(number, unit.one[:1])))
    return one_of(
        in_order(head, numbers.pair(f"{cents:02}")),
        in_order(head, "and|~", tail),
        rarer(in_order(number, numbers.pair(f"{cents:02}"))),
    )


@rule(
    rf"(?P<currency>{_SIGNS})(?P<least>{numbers.INTEGER}) ?- ?(?P=currency)?"
    rf"(?P<most>(?>{numbers.INTEGER}))(?!\w|[.,]\d)"
)
def between(token: Token) -> Choice:
    """$5-10."""
    unit = units.named(CURRENCIES[token["currency"]].split(", ")[0])
    least, most = numbers.amount(token["least"]), numbers.amount(token["most"])
    return in_order(least, one_of("", rarer(unit.several[:1])), "to", most, unit.several)


@rule(r"(?P<pence>\d\d?)p(?![A-Za-z0-9])")
def pence(token: Token) -> Choice:
    return in_order(numbers.amount(token["pence"]), "P|~pence")


@rule(rf"(?P<country>US|AU?|CA?|NZ|HK)(?P<currency>\$) ?{_SUM}")
def country_first(token: Token) -> Choice:
    found = _sum(token)
    country = tuple(_COUNTRIES[token["country"][0]].split())
    named = (
        wording._replace(words=(*wording.words[:-1], *country, wording.words[-1]))
        for wording in found
        if wording.words[-1].startswith("dollar")
    )
    return one_of(found, tuple(named))


sign_first = rule(rf"(?P<currency>{_SIGNS}) ?{_SUM}")(_sum)
code_first = rule(rf"(?P<currency>{_CODES}) ?{_SUM}")(_sum)
sign_last = rule(rf"{_SUM} ?(?P<currency>{_SIGNS}(?! ?\d)|(?i:{_CODES})\b)")(_sum)
