"""Shortened words, initials and acronyms, and what is said for each."""

from lessico.languages.english.wording.tokens import table, word_set

# Said only as the whole word. The dictionary's own readings of these are not used.
EXPANDED = table("""
st = street|saint; dr = doctor|drive; rd = road; blvd = boulevard; ln = lane|~L N; ct = court|~C T
pl = place|~P L; sq = square; hwy = highway; pkwy pky = parkway; fwy = freeway
expy expwy = expressway; tpke = turnpike; cir = circle; trl = trail; xing = crossing; jct = junction
rte = route; hts = heights; mt = mount|~mountain|~M T; mtn = mountain
ft = fort|featuring|feet|~foot|~F T; pt = part|point|~P T; ste = suite|~saint; bldg = building
flr = floor; rm = room|~R M; ctr = center|~counter; stn = station; gdns = gardens; cres = crescent
plz = plaza|please; aly = alley; mr = mister; mrs = missus; ms = miz|~M S; jr = junior
sr = senior|~sister|~S R; sgt = sergeant; lt = lieutenant|left|~light|~L T; capt cpt = captain
cpl = corporal; pvt = private; cmdr cdr = commander; revd = reverend; esq = esquire
ltd = limited|~L T D; dept = department; univ = university; intl = international; natl = national
assn = association; hosp = hospital; govt = government; mgr = manager; asst = assistant
mfg = manufacturing; acct = account; ch = channel|chapter|~C H; chap = chapter|chap; pg = page|P G
pp = pages|P P; trk = track|truck; mvt = movement; vs = versus|~V S; etc = et cetera; qty = quantity
amt = amount; avg = average; approx = approximately|~approx; fwd = forward|~F W D
bwd bkwd = backward|backwards; rwd = rewind|R W D|~rear wheel drive; ffwd = fast forward
rew = rewind; prev = previous|~prev; nxt = next; dn dwn = down; rt = right|route|~R T; btm = bottom
pwr = power; ctrl ctl = control; cmd = command; fn = function|F N; esc = escape|E S C
pgup = page up; pgdn = page down; bksp = backspace; clr = clear; rst = reset
cfg = config|configuration; msg = message|~M S G; msgs = messages; lvl = level; spd = speed
tmr = timer; clk = clock; stby = standby; std = standard|~S T D; src = source; spkr spk = speaker
mgmt = management; mtr = motor|meter; vlv = valve; htr = heater; blk = black|block; wht = white
grn = green; yel ylw = yellow; lg lrg = large|L G; sm sml = small; pkg = package; pls = please
bdrm = bedroom; bsmt = basement; lbl = label; hdg = heading; rwy = runway; wpt = waypoint
dist = distance|district; dest = destination; adj = adjust
ext = extension|external|~exterior|~exit|~E X T; tbl = table; tgt = target; mk = mark|~M K
cw = clockwise|C W; ccw = counterclockwise|C C W|~anticlockwise; lh = left hand|L H|left
rh = right hand|R H|right|~relative humidity; thru = through; tmrw = tomorrow; appt = appointment
mtg = meeting; wknd = weekend; feb = february|~feb; apr = april|A P R; jul = july; aug = august
nov = november; tue tues = tuesday|~tues; thu thur thurs = thursday; fri = friday
pk = park|pack|~peak|~P K; cl = C L|close; pde = parade; bch = beach; lk = lake; cyn = canyon
brg = bridge|bearing; vly = valley; cswy = causeway; arpt = airport; hbr = harbor
mme = madame; mlle = mademoiselle; mx = M X|~mix; supt = superintendent; insp = inspector|inspection
det = detective|detector; msgr = monsignor; tol = tolerance|~tol; thk = thickness|thick; wt = weight
ht = height|~H T; pmp = pump; cmp = compressor|compare; alm = alarm; flt = fault|flight|~filter
rdy = ready; strt = start; dly = delay; chg = charge|change; ign = ignition; wshr = washer
frt = front; rr = rear|R R|~railroad; drv = drive|driver; hdlt = headlight; kbd = keyboard
sta = station|~santa; mgt = management
ph = P H|~phase|~phone; bt = bluetooth|B T; ff = fast forward|F F
""")
# Said as the whole word, or as they are written if the dictionary has them.
CLIPPED = table("""
ave av = avenue; ter terr = terrace; prof = professor; bros = brothers; corp = corporation
inc = incorporated|~increase; co = ~company|~~county; vol = volume; ep = episode; feat = featuring
op = opus|~operation; ver = version; orch = orchestra; temp = temperature; max = maximum
min = minimum|minute|~minutes; med = medium; rev = reverse|~reverend|~revision; rec = record
del = delete; ins = insert; alt = altitude|~alternate; cal = calibrate|~calibration
calib = calibrate|calibration; freq = frequency; batt = battery; pos = position|~positive
neg = negative; sel = select; mem = memory; prog = program; config = configuration
info = information; mic = microphone; nav = navigation; sys = system; diag = diagnostics
init = initialize; err = error; eng = engine|~english; accel = accelerate|acceleration
decel = decelerate; decr = decrease; incr = increase; horiz = horizontal; vert = vertical
dia diam = diameter; num = number; tel = telephone; addr = address; misc = miscellaneous
maint = maintenance; emerg = emergency; ack = acknowledge; recirc = recirculate|recirculation
def = defrost|~default|~definition; int = internal|~interior|~intermittent; disp = display
bal = balance; dir = direction; sig = signal; sens = sensor|sensitivity; cont = continue|continuous
conv = convection|conveyor; equip = equipment; conf = conference; elec = electric; hyd = hydraulic
cyl = cylinder; comp = compressor; illum = illumination; sec = second|seconds|~section
fl = floor|~flight level; veg = vegetables; choc = chocolate; reg = regular; lo = low; jan = january
jun = june; sep sept = september; oct = october; dec = december|~decrease; mon = monday
weds = wednesday; odo = odometer; amb = ambient; evap = evaporator; cond = condenser|~condition
circ = circulation|~circuit; exh = exhaust; aud = audio; vid = video; treb = treble; pic = picture
lang = language; sched = schedule; prox = proximity; pneu = pneumatic; lib = library
""")
# Everyday words too, so these need a capital, a full stop or a number beside them.
DISGUISED = table("""
apt = apartment; sat = saturday|~satellite; sun = sunday; wed = wednesday; mar = march
gen = general|~generation; col = colonel|~column; gov = governor; sen = senator
rep = representative; pres = president; hon = honorable; maj = major; adm = admiral; fr = father
fig = figure; ed = edition; est = estimated|established; pop = population
""")
BEFORE_A_NUMBER = table("""
no nr = number; nos = numbers; v = version; p = page; ex = exit|extension; j = ~junction
sw = switch; pos = position; sr = state route|S R; cr = county road; q = ~quarter; hw = highway
""")
COMPASS = table("""
N = north; S = south; E = east; W = west; NE = northeast; NW = northwest; SE = southeast
SW = southwest; NB = northbound; SB = southbound; EB = eastbound; WB = westbound; L = left|~large
R = right; C = ~center
""")
STREETS = word_set(
    "st street ave avenue rd road blvd boulevard dr drive ln lane hwy highway way pkwy"
)
STATES = table("""
AL = alabama; AK = alaska; AZ = arizona; AR = arkansas; CA = california; CO = colorado
CT = connecticut; DE = delaware; FL = florida; GA = georgia; HI = hawaii; ID = idaho; IL = illinois
IN = indiana; IA = iowa; KS = kansas; KY = kentucky; LA = louisiana; ME = maine; MD = maryland
MA = massachusetts; MI = michigan; MN = minnesota; MS = mississippi; MO = missouri; MT = montana
NE = nebraska; NV = nevada; NH = new hampshire; NJ = new jersey; NM = new mexico; NY = new york
NC = north carolina; ND = north dakota; OH = ohio; OK = oklahoma; OR = oregon; PA = pennsylvania
RI = rhode island; SC = south carolina; SD = south dakota; TN = tennessee; TX = texas; UT = utah
VT = vermont; VA = virginia; WA = washington; WV = west virginia; WI = wisconsin; WY = wyoming
BC = british columbia; ON = ontario; QC = quebec; AB = alberta
""")
# Written with signs or digits inside, in any case.
JOINED = table("""
w/ = with; w/o = without; a/c = A C|~air conditioning|~air con|~air conditioner
n/a = N A|not applicable|~not available; b/w b&w = black and white|~B and W; c/o = care of
i/o = I O; a/v = A V; o/d = overdrive|O D; f/ = F|~F stop; e.g. = E G|for example
i.e. = I E|that is; wi-fi wi_fi = wifi; hi-fi hi_fi = hifi; lo-fi = low fye; sci-fi sci_fi = scifi
ph.d ph.d. = P H D; 4wd = four wheel drive|four W D; 2wd = two wheel drive|two W D
s/pdif = spidiff|S P diff; int'l = international; nat'l = national; 'n' 'n n' = N|and|'n
c'mon = come on; blu-ray blu_ray = blue ray
l/100km = liters per hundred kilometers|liters per one hundred kilometers|~liters per hundred K
i2c = I two C|I squared C; i²c = I squared C|I two C; i2s = I two S|I squared S
li-ion = lithium ion|lie ion; i/p = input|I P; o/p = output|O P
en-suite en_suite = ensuite; n° = number; at&t = A T and T
""")
# Said as a word, or partly so, in any case.
ACRONYMS = table("""
aux = aux|~A U X|~auxiliary; hvac = H vac|H V A C; oled = oh led|O L E D; qled = Q led|Q L E D
amoled = am oh led; jpeg jpg = J peg|~J P G; mpeg = M peg; wlan = W lan|~W L A N; vlan = V lan
cpap = C pap; bipap = bye pap; earc = E arc; spdif = spidiff|S P diff; sql = S Q L|sequel
gui = gooey|G U I; asap = A S A P|A sap; cmos = sea moss; ios = I O S; imax = I max; ipad = I pad
aa = double A|A A; aaa = triple A|A A A; ieee = I triple E; ncaa = N C double A|N C A A
naacp = N double A C P; awd = all wheel drive|A W D; bbq = barbecue|B B Q; xl = X L|extra large
xxl = double X L|X X L|~extra extra large; xs = X S|extra small; ok = okay; tv = tv
eeprom = E E prom|double E prom|E prom; uart = you art; jtag = J tag; cspan = C span
nas = nas|N A S; dab = D A B|dab; dac = dack|D A C; iso = iso|I S O; faq = F A Q|~fack
wav = wave|~wav; nimh = N I M H|nickel metal hydride; pip = pip|P I P; sos = S O S; ufo = U F O
json = jason|~J S O N; scsi = scuzzy|~S C S I; flac = flac; yaml = yaml; nox = nox|N O X
lipo = lie poe; nicd = nicad|N I C D; poe = poe|P O E; soc = S O C|sock
wwii = world war two|W W two; wwi = world war one; estop = E stop; ebike = E bike; vu = V U|~vu
""")
# Said letter by letter, in any case. Those that the dictionary has keep its readings too.
INITIALS = word_set("""
    aac abc abs ac acc adhd aed afc agc ahu ai ais amc anc api apu aqi atm atv av bbc bms bp cbc cbs
    cc cct cctv cd ceo cia cnbc cnc cnn co cpr cpu crt dc def diy dj dmv dna dnd dpf dsc dsl dsp dtc
    dts dvd dvi dvr ecg ecu eeg egr ekg ems epa epb epg eq erv esp espn eta eu ev fbi fcc fcu fm gdp
    gfci gmt gpio gps gpu hbo hd hdd hdmi hdr hdtv hgtv hmi hq hrv icu id iec io iot ip iq ir irs
    itv jfk kfc lax lcd ldr ldw led lfo lka lp lpg lte mppt mri msnbc mtv nba nbc nfc nfl nhl npr
    ntc nvr nyc obd oem osd ota pbs pc pcb pdf pdu pid pir plc pm png pos pr pto ptt ptz pv pvc pvr
    pwm qr rca rcd rds rf rfid rgb rsvp rtu rv sd sdi sms spi ssd ssid suv tcs tnt tpms ucla uhd uhf
    ui uk ups url usa usb usda usps utc uv uvb uvc vav vcr vfd vga vhf vhs vip voc vp vpn vr wc wps
    xlr xm
""")
# Too common to be taken for initials, even in capitals.
COMMON = word_set("""
    a all an and are as at be but by can do down for from get go he hi his how if in is me my new no
    not now of off oh old on one open or out set so stop the to too two up we yes you
""")


def is_one(word: str) -> bool:
    return any(word.lower() in known for known in (EXPANDED, CLIPPED, DISGUISED, BEFORE_A_NUMBER))
