#include "LessicoVoice.h"

namespace
{

enum Field : uint8_t {
    KeywordField,
    IdField,
    WordsField,
    SlotField /* and all after it; the last one is the checksum */
};

/* Longer than any gap inside a line. SoftwareSerial garbles what comes while it sends, and such a
 * scrap must not spoil the next line. */
const uint16_t LONGEST_GAP_MS = 100;

const unsigned long LARGEST_NUMBER = 2147483647;

char hexDigit(uint8_t nibble)
{
    return static_cast<char>(nibble < 10 ? '0' + nibble : 'A' + nibble - 10);
}

} // namespace

LessicoVoice::LessicoVoice(Stream &line, char *buffer, size_t size)
    : line(line), buffer(buffer), size(buffer ? size : 0), lastByteMs(0)
{
    startLine();
}

void LessicoVoice::begin()
{
    line.print(F("\nunmute\nmenu\nstatus\n")); /* the first line end closes any noise */
}

void LessicoVoice::startLine()
{
    filled = kept = 0;
    value = 0;
    heardId = -1;
    heardNumber = 0;
    start[0] = '\0';
    length = sum = sumOfFields = 0;
    field = KeywordField;
    stage = NotANumber;
    isHeard = isNegative = foundNumber = isLineOver = false;
}

LessicoVoice::Event LessicoVoice::poll()
{
    if (!line.available() && static_cast<uint16_t>(millis() - lastByteMs) > LONGEST_GAP_MS) {
        isLineOver = true;
    }
    while (line.available()) {
        const char byte = static_cast<char>(line.read());
        lastByteMs = static_cast<uint16_t>(millis());
        if (isLineOver) {
            startLine();
        }
        if (byte != '\r' && byte != '\n') {
            take(byte);
            continue;
        }
        isLineOver = true;
        if (const Event event = endLine()) {
            return event;
        }
    }
    return Nothing;
}

void LessicoVoice::take(char byte)
{
    sum += static_cast<uint8_t>(byte);
    if (field >= WordsField && filled < size) {
        buffer[filled++] = byte == '\t' ? '\0' : byte;
        kept = byte == '\t' ? filled : kept;
    }
    if (byte == '\t') {
        endField();
        return;
    }
    if (length < sizeof start - 1) {
        start[length++] = byte;
        start[length] = '\0';
    }
    takeNumber(byte);
}

void LessicoVoice::takeNumber(char byte)
{
    const bool isDigit = byte >= '0' && byte <= '9';
    if (stage == InName) {
        stage = byte == '=' ? AtSign : InName;
    } else if (stage == AtSign && byte == '-') {
        isNegative = true;
        stage = AtFirstDigit;
    } else if (stage <= InDigits && isDigit && value <= LARGEST_NUMBER / 10) {
        value = 10 * value + static_cast<uint8_t>(byte - '0');
        stage = value <= LARGEST_NUMBER ? InDigits : NotANumber;
    } else if ((stage == InDigits && byte == '.') || (stage == InDecimals && isDigit)) {
        stage = InDecimals;
    } else {
        stage = NotANumber;
    }
}

void LessicoVoice::endField()
{
    const bool isNumber = stage == InDigits || stage == InDecimals;
    const long signedValue = isNegative ? -static_cast<long>(value) : static_cast<long>(value);
    if (field == KeywordField) {
        isHeard = strcmp_P(start, PSTR("heard")) == 0;
    } else if (field == IdField) {
        isHeard = isHeard && isNumber;
        heardId = signedValue;
    } else if (isNumber && !foundNumber) {
        foundNumber = true;
        heardNumber = signedValue;
    }
    field += field < SlotField;
    stage = field == IdField ? AtSign : field == SlotField ? InName : NotANumber;
    sumOfFields = sum;
    value = length = 0;
    start[0] = '\0';
    isNegative = false;
}

LessicoVoice::Event LessicoVoice::endLine()
{
    if (field != KeywordField) {
        const bool isWhole = isHeard && field == SlotField && length == 2 &&
                             start[0] == hexDigit(sumOfFields >> 4) &&
                             start[1] == hexDigit(sumOfFields & 15);
        return isWhole ? Heard : Failed;
    }
    return !strcmp_P(start, PSTR("unknown"))    ? Unknown
           : !strcmp_P(start, PSTR("awake"))    ? Awake
           : !strcmp_P(start, PSTR("asleep"))   ? Asleep
           : !strcmp_P(start, PSTR("ready"))    ? Ready
           : !strcmp_P(start, PSTR("no image")) ? NoImage
           : !strcmp_P(start, PSTR("error"))    ? Failed
           : !strcmp_P(start, PSTR("lost"))     ? Failed
                                                : Nothing;
}

long LessicoVoice::id() const
{
    return heardId;
}

bool LessicoVoice::hasNumber() const
{
    return foundNumber;
}

long LessicoVoice::number() const
{
    return heardNumber;
}

const char *LessicoVoice::words() const
{
    return kept > 0 ? buffer : nullptr;
}

const char *LessicoVoice::slot(const char *name) const
{
    const size_t nameLength = strlen(name);
    for (size_t at = kept > 0 ? strlen(buffer) + 1 : 0; at < kept; at += strlen(buffer + at) + 1) {
        if (strncmp(buffer + at, name, nameLength) == 0 && buffer[at + nameLength] == '=') {
            return buffer + at + nameLength + 1;
        }
    }
    return nullptr;
}

void LessicoVoice::menu(const uint16_t *ids, uint8_t count)
{
    line.print(F("menu"));
    for (uint8_t i = 0; i < count; i++) {
        line.print(' ');
        line.print(ids[i]);
    }
    line.print('\n');
}

void LessicoVoice::wake(uint32_t milliseconds)
{
    line.print(F("wake "));
    line.print(milliseconds);
    line.print('\n');
}

void LessicoVoice::mute(bool isMuted)
{
    line.print(isMuted ? F("mute\n") : F("unmute\n"));
}
