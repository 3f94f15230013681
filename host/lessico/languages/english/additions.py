"""What the dictionary lacks: the letters' names, weak forms, and words of devices."""

from lessico.languages.english.wording.tokens import table

# fmt: off
LETTERS = dict(zip("ABCDEFGHIJKLMNOPQRSTUVWXYZ", (
    "EY1", "B IY1", "S IY1", "D IY1", "IY1", "EH1 F", "JH IY1", "EY1 CH", "AY1", "JH EY1", "K EY1",
    "EH1 L", "EH1 M", "EH1 N", "OW1", "P IY1", "K Y UW1", "AA1 R", "EH1 S", "T IY1", "Y UW1",
    "V IY1", "D AH1 B AH0 L Y UW0", "EH1 K S", "W AY1", "Z IY1|Z EH1 D",
), strict=True))
# Short words lose their stress inside a phrase.
WEAK_FORMS = {
    "am": "AH0 M", "an": "AH0 N", "and": "AH0 N|AH0 N D|AE1 N D", "are": "ER0", "as": "AH0 Z",
    "at": "AH0 T", "been": "B IH0 N|B IY1 N", "but": "B AH0 T", "can": "K AH0 N",
    "could": "K AH0 D", "for": "F ER0", "from": "F ER0 M", "had": "HH AH0 D|AH0 D",
    "has": "HH AH0 Z", "have": "HH AH0 V|AH0 V", "he": "HH IY0|IY0", "her": "HH ER0|ER0",
    "him": "IH0 M", "his": "HH IH0 Z|IH0 Z", "in": "IH0 N|IH1 N", "is": "IH0 Z",
    "it": "IH0 T", "of": "AH0 V", "or": "ER0", "our": "AA1 R", "than": "DH AH0 N",
    "that": "DH AH0 T", "the": "DH IY0", "them": "DH AH0 M", "to": "T AH0|T UW0",
    "into": "IH1 N T AH0", "was": "W AH0 Z", "were": "W ER0", "will": "W AH0 L",
    "with": "W IH0 DH|W IH0 TH", "you": "Y UW0|Y AH0", "your": "Y ER0",
}
# fmt: on

# These take the place of the dictionary's readings, where it has any.
WORDS = table("""
on = AA1 N|AO1 N; zero = Z IH1 R OW0|Z IY1 R OW0; close = K L OW1 Z|K L OW1 S; 'n = AH0 N
route = R UW1 T|R AW1 T; routes = R UW1 T S|R AW1 T S; router = R AW1 T ER0|R UW1 T ER0
routing = R AW1 T IH0 NG|R UW1 T IH0 NG; data = D EY1 T AH0|D AE1 T AH0; mic = M AY1 K
mics = M AY1 K S; midi = M IH1 D IY0; vegan = V IY1 G AH0 N; sous = S UW1; vide = V IY1 D
ave = AE1 V|AA1 V EY1; feb = F EH1 B; tv = T IY1 _ V IY1; hifi = HH AY1 F AY1; scifi = S AY1 F AY1
aux = AO1 K S|AA1 K S; ensuite = AA1 N S W IY1 T|AO1 N S W IY1 T; duvet = D UW0 V EY1|D UW1 V EY0
bidet = B IH0 D EY1|B IY1 D EY0; macchiato = M AA1 K IY0 AA1 T OW0
xmas = K R IH1 S M AH0 S|EH1 K S M AH0 S; miz = M IH1 Z; tues = T UW1 Z
anticlockwise = AE1 N T IY0 K L AA1 K W AY1 Z; backspace = B AE1 K S P EY1 S; caret = K EH1 R AH0 T
waypoint = W EY1 P OY1 N T; recirculate = R IY0 S ER1 K Y AH0 L EY1 T; recirc = R IY1 S ER1 K
recirculation = R IY0 S ER1 K Y AH0 L EY1 SH AH0 N; approx = AH0 P R AA1 K S
config = K AH0 N F IH1 G; prev = P R IY1 V|P R EH1 V; vol = V AA1 L; prof = P R AA1 F; mem = M EH1 M
prog = P R AA1 G; sys = S IH1 S; init = IH0 N IH1 T; num = N AH1 M; misc = M IH1 S K; def = D EH1 F
veg = V EH1 JH; ack = AE1 K; choc = CH AA1 K; vac = V AE1 K; wav = W AE1 V; fack = F AE1 K
dack = D AE1 K; spidiff = S P IH1 D IH0 F; fye = F AY1; iso = AY1 S OW0; nas = N AE1 S|N AE1 Z
gif = G IH1 F|JH IH1 F; lidar = L AY1 D AA1 R; hepa = HH EH1 P AH0; sata = S EY1 T AH0|S AE1 T AH0
scada = S K EY1 D AH0; mosfet = M AA1 S F EH1 T; modbus = M AA1 D B AH1 S; roku = R OW1 K UW0
sonos = S OW1 N OW0 S; zigbee = Z IH1 G B IY0; nought = N AO1 T; noughties = N AO1 T IY0 Z
zeroth = Z IH1 R OW0 TH; trillionth = T R IH1 L Y AH0 N TH; centavo = S EH0 N T AA1 V OW0
jeon = JH AH1 N; paisa = P AY1 S AA0; paise = P AY1 S EY0; kilohm = K IH1 L OW1 M
kilohms = K IH1 L OW1 M Z; megohm = M EH1 G OW1 M; megohms = M EH1 G OW1 M Z
bros = B R OW1 Z; ep = EH1 P; freq = F R IY1 K; diag = D AY1 AE0 G; decel = D IY1 S EH1 L
centistokes = S EH1 N T AH0 S T OW1 K S; centipoise = S EH1 N T AH0 P OY1 Z; flac = F L AE1 K
millisiemens = M IH1 L IH0 S IY1 M AH0 N Z; microsiemens = M AY1 K R OW0 S IY1 M AH0 N Z
yaml = Y AE1 M AH0 L; toslink = T AA1 S L IH1 NG K; captcha = K AE1 P CH AH0; nox = N AA1 K S
wysiwyg = W IH1 Z IY0 W IH1 G; regen = R IY1 JH EH1 N; nicad = N AY1 K AE1 D; tol = T AA1 L
airfry = EH1 R F R AY1; airfryer = EH1 R F R AY1 ER0; odo = OW1 D OW0; scuzzy = S K AH1 Z IY0
int = IH1 N T; conf = K AA1 N F; elec = IH0 L EH1 K; calib = K AE1 L IH0 B
""")

# Each of these may have a prefix of size, and a plural.
UNITS = table("""
amp = AE1 M P; ampere = AE1 M P IH0 R; atmosphere = AE1 T M AH0 S F IH1 R; bar = B AA1 R
bit = B IH1 T; byte = B AY1 T; cal = K AE1 L; calorie = K AE1 L ER0 IY0
candela = K AE0 N D EH1 L AH0; farad = F EH1 R AE0 D; gram = G R AE1 M
henry henrie = HH EH1 N R IY0; hertz = HH ER1 T S; joule = JH UW1 L; kopeck = K OW1 P EH0 K
liter litre = L IY1 T ER0; lumen = L UW1 M AH0 N; meg = M EH1 G; meter metre = M IY1 T ER0
min = M IH1 N; mole = M OW1 L; newton = N UW1 T AH0 N; ohm = OW1 M; pascal = P AE0 S K AE1 L
pixel = P IH1 K S AH0 L; rad = R AE1 D; radian = R EY1 D IY0 AH0 N; sec = S EH1 K
equivalent = IH0 K W IH1 V AH0 L AH0 N T; sievert = S IY1 V ER0 T
second = S EH1 K AH0 N D; volt = V OW1 L T; watt = W AA1 T
""")
