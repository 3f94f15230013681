"""Units: their symbols, and what each is called."""

import re
from functools import cache
from typing import NamedTuple

from lessico.languages.english.wording.tokens import table
from lessico.languages.graph import Choice, choice, in_order, one_of, rarer

# A * is the plural's s, and foot>feet is a word with its plural. A wording with no words is for
# the units that people leave out. An _ in a symbol is a space, which need not be typed.
_TABLE = table("""
% pct = percent|~~; ‰ = per mille|per thousand; ppm = P P M|part* per million
ppb = P P B|part* per billion; %RH = percent|percent R H|percent humidity|~percent relative humidity
° deg = degree*|~~; rad = radian*|~rad*
°_C deg_C degrees_C = degree* celsius|degree*|celsius|~degree* C|~degree* centigrade|~C\
|~centigrade|~~; °_F deg_F degrees_F = degree* fahrenheit|degree*|fahrenheit|~degree* F|~F|~~
°_K = kelvin|degree* kelvin|~K; °_N = degree* north; °_S = degree* south; °_E = degree* east
°_W = degree* west; C = C|degree*|celsius|degree* celsius|~degree* C|~~degree* centigrade|~~cup*|~~
F = F|degree*|fahrenheit|degree* fahrenheit|~degree* F|~~
c = C|~cent*|~cup*|~degree*|~celsius|~degree* celsius; K = K|~thousand|~kelvin; k = K|thousand
M = M|million|~meter*|~meg*|~~minute*; bn = billion; ns = nanosecond*|~N S
ms msec = millisecond*|~M S; s = second*|~S; S = S|~second*|~south; sec secs = second*|~sec*
min mins = minute*|~min*; h = hour*|~H; hr hrs = hour*; d = day*|D; D = D; wk wks = week*
mo mos mth = month*; yr yrs = year*; y = Y|year*
nm = nanometer*|~N M|~nautical mile*|~newton meter*; μm um = micron*|micrometer*
mm = millimeter*|~M M|~mil*; cm = centimeter*|~C M; m = meter*|minute*|~M|~mile*|~~million
km kms = kilometer*|~K|~K M; in = inch>inches; " '' = inch>inches|~~; ft = foot>feet
' = foot>feet|~minute*|~~; yd yds = yard*; mi = mile*; NM nmi = nautical mile*|mile*
px = pixel*|~P X; pt pts = point*|pint*; ha = hectare*; mg = milligram*|~M G; μg ug mcg = microgram*
g gm = gram*|~G; G = G|~gig*|~gram*; kg kgs = kilogram*|kilo*|~K G; t = ton*|T|~teaspoon*
T = T|~ton*|~tablespoon*; oz = ounce*|~~O Z; lb lbs = pound*; fl_oz = fluid ounce*|ounce*
μl μL ul uL = microliter*; ml mL = milliliter*|M L|~mil*; cl cL = centiliter*|~C L
dl dL = deciliter*|~D L; l L ltr = liter*|~L; cc = C C>C's|C C|~cubic centimeter*; gal = gallon*
qt qts = quart*; tsp = teaspoon*; tbsp tbs = tablespoon*; pc pcs = piece*; doz = dozen; pk = pack*
ct = count|carat*|~cent*; mph = mile* per hour|mile* an hour|M P H|~~
kph kmh kmph km/h km/hr = kilometer* per hour|kilometer* an hour|K P H|~K M H|~K|~kilometer*|~~
kn kt kts = knot*; mpg = M P G|mile* per gallon|~mile* to the gallon
fpm = foot>feet per minute|F P M; rpm r/min = R P M|~revolution* per minute|~R P M>M's|~rev*|~~
bpm = B P M|beat* per minute|~~
fps = F P S|frame* per second|~frame* a second|~frame*|~~foot>feet per second
dpi = D P I|~dot* per inch; wpm = word* per minute|~W P M; ipm = inch>inches per minute|I P M
gpm = G P M|gallon* per minute|~gallon* a minute; lpm = liter* per minute|L P M|~liter* a minute
cfm = C F M|~cubic foot>feet per minute; psi = P S I|~pound*|~pound* per square inch|~~
Pa = pascal*|~P A; hPa = hectopascal*|~H P A|~~; kPa = kilopascal*|K P A|~~; MPa = megapascal*|M P A
mbar = millibar*|~millibar; atm = atmosphere*|~A T M; mmHg = millimeter* of mercury|~M M H G|~~
inHg = inch>inches of mercury|inch>inches|~~; N = newton*|N|~north; kN = kilonewton*|~K N
Nm N·m N-m N_m = newton meter*|~N M; ft-lb ft-lbs ft·lb ft_lb ft_lbs = foot pound*
lb-ft lb_ft = pound foot>feet|foot pound*; in-lb in-lbs = inch pound*; mW = milliwatt*
W = watt*|~W|~~west|~~; kW = kilowatt*|~K W; MW = megawatt*|~M W; GW = gigawatt*
hp = horsepower|~H P; bhp = B H P|brake horsepower|horsepower; VA = V A|volt amp*; kVA = K V A
Wh = watt hour*; kWh = kilowatt hour*|~K W H; MWh = megawatt hour*; J = joule*|J
kJ = kilojoule*|~K J; cal = calorie*|~cal*; kcal = calorie*|kilocalorie*|K cal*
BTU BTUs = B T U|B T U>U's; μV uV = microvolt*; mV = millivolt*|~M V; V = volt*|~V
kV = kilovolt*|K V; VAC = volt* A C|~V A C|~volt*; VDC = volt* D C|~V D C|~volt*; μA uA = microamp*
mA = milliamp*|~M A|~~milliampere*; A = amp*|A|~~ampere*; kA = kiloamp*|K A
mAh = milliamp hour*|M A H|~milliamp*; Ah = amp hour*|~A H; Ω = ohm*; mΩ = milliohm*
kΩ kohm = kilohm*|K|kilo ohm*|K ohm*; MΩ = megohm*|meg*|mega ohm*; pF = picofarad*|~P F
nF = nanofarad*|~N F; μF uF = microfarad*|~U F; mH = millihenry>millihenries
μH uH = microhenry>microhenries; Hz = hertz|~~H Z|~~; kHz = kilohertz|~K|~~K H Z|~~
MHz = megahertz|~meg|~~M H Z|~~; GHz = gigahertz|~gig|~~G H Z|~~; dB = D B|decibel*|~~
dBA = D B A|decibel*; dBm = D B M; lm = lumen*; lx = lux; cd = candela*|C D; KB kB = kilobyte*|K B|K
MB = megabyte*|meg*|M B; GB = gigabyte*|gig*|G B|~gig; TB = terabyte*|T B
KiB = kibibyte*|kilobyte*|K; MiB = mebibyte*|megabyte*; GiB = gibibyte*|gigabyte*
Mb = megabit*|megabyte*|meg*; Gb = gigabit*|gigabyte*|gig*; bps = bit* per second|B P S
kbps = kilobit* per second|K B P S|~kilobit*|~K; Mbps = megabit* per second|M B P S|~megabit*|~meg*
Gbps = gigabit* per second|G B P S|~gigabit*|~gig*; MP = megapixel*|M P
IU = I U|unit*|~international unit*; mmol = millimole*; mol = mole*
m/s = meter* per second|~meter* a second; m/s² m/s2 m/s^2 = meter* per second squared; ¢ = cent*
x × = X|times; AWG = gauge|A W G; ga = gauge; psig = P S I G|P S I|~P S I gauge
psia = P S I A|P S I; μs us usec = microsecond*
gph = gallon* per hour|G P H|~gallon* an hour; lph = liter* per hour|L P H|~liter* an hour
cmH2O = centimeter* of water|centimeter*|~~; inH2O inWC = inch>inches of water|inch>inches
cSt = centistokes|~C S T; cP = centipoise|~C P; mS = millisiemens; μS uS = microsiemens
ppt = P P T|part* per thousand; kWp = kilowatt* peak|kilowatt*; rev revs = rev*|revolution*
rps = R P S|revolution* per second; sfm = S F M|surface foot>feet per minute
tpi = T P I|thread* per inch; gsm = G S M|gram* per square meter; spm = S P M|stroke* per minute
ppi = P P I|pixel* per inch; lbf = pound* force|pound*; kgf = kilogram* force|kilo*
μSv uSv = microsievert*; mSv = millisievert*; mEq = milliequivalent*; Bd = baud
""")
_NAMES = {key.replace("_", gap): names for key, names in _TABLE.items() for gap in ("", " ")}
_NAMES |= {key: names for key, names in _TABLE.items() if "_" not in key}
_FOLDED = {symbol.lower() for symbol in _NAMES}
_MORE_NAMES = "bar* cup* lap* scoop* shot* slice* step* stop* turn*"

_ODD_SYMBOLS = sorted(
    (s for s in _NAMES if not re.fullmatch("[A-Za-z]+", s)), key=len, reverse=True
)
_SYMBOL = rf"(?:(?i:{'|'.join(map(re.escape, _ODD_SYMBOLS))})|[A-Za-z]+)"
_ONE = rf"(?:(?i:sq|cu)\.? ?)?{_SYMBOL}(?:[²³]|(?:(?<=m)|(?<=ft)|(?<=in))\^?[23](?![\d.]))?"
UNIT = f"{_ONE}(?!'?[A-Za-z])"

_POWER = re.compile(r"(?i:(sq|cu)\.? ?)?(.+?)(?:\^?([²³23]))?")
_POWERS = {"sq": "square", "²": "square", "2": "square", "cu": "cubic", "³": "cubic", "3": "cubic"}


class Unit(NamedTuple):
    one: Choice
    several: Choice

    def in_full(self) -> "Unit":
        """Without the wordings that spell it, or leave it out."""
        return Unit(*(tuple(w for w in way if "".join(w.words).islower()) for way in self))

    def usual(self) -> "Unit":
        """Without what its symbol only rarely stands for: in W/m², it is not "west"."""
        return Unit(*(tuple(w for w in way if w.rarity <= way[0].rarity + 1) for way in self))

    def with_article(self) -> Choice:
        def article(word: str) -> str:
            return "an" if re.match("(?!eu)[aeio]|hour", word) else "a"

        nouns = (w for w in self.in_full().one if not w.words[0].endswith("s"))
        return tuple(w._replace(words=(article(w.words[0]), *w.words)) for w in nouns)


@cache
def named(names: str) -> Unit:
    one = re.sub(r"\*|>[\w']+", "", names)
    return Unit(choice(one), choice(re.sub(r"\w+>", "", names).replace("*", "s")))


def is_symbol(written: str) -> bool:
    return written.lower() in _FOLDED


def unit_of(written: str) -> Unit | None:
    """For a match of UNIT, or two with a slash. Case counts only where it must: mW and MW."""
    if unit := _simple(written):
        return unit
    top, slash, bottom = written.rpartition("/")
    if slash:
        counted, per = unit_of(top), unit_of(bottom)
        if not counted or not per:
            return None
        each = one_of(in_order("per", per.in_full().one[:1]), rarer(per.with_article()[:1]))
        unit = Unit(*(in_order(way, each) for way in counted.in_full().usual()))
    else:
        found = _POWER.fullmatch(written)
        if not found or not (found[1] or found[3]) or not (length := _simple(found[2])):
            return None
        power = _POWERS[(found[1] or found[3]).lower()]
        ways = [way[:1] for way in length.in_full()]
        after = "squared" if power == "square" else "cubed"
        unit = Unit(*(one_of(in_order(power, way), rarer(in_order(way, after))) for way in ways))
    return unit if unit.one else None


def _simple(written: str) -> Unit | None:
    word = written.lower()
    if written in _NAMES:
        return named(_NAMES[written])
    if word in _FOLDED:
        return named("|".join(names for symbol, names in _NAMES.items() if symbol.lower() == word))
    if word in _singulars():  # a name in full is said as it is typed
        return Unit(choice(_singulars()[word]), choice(word))
    return None


@cache
def _singulars() -> dict[str, str]:
    names = re.findall(r"([a-z]+)(?:\*|>([a-z]+))", " ".join([*_NAMES.values(), _MORE_NAMES]))
    return {form: one for one, several in names for form in (one, several or one + "s")}
