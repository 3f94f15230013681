/* A lamp on pin 9, for a Pico with examples/dimmer.yaml, and a push-to-talk button on pin 4.
 *
 * The Pico's GP0 goes to pin 2. Pin 3 goes to its GP1 THROUGH A DIVIDER, since an Uno's 5 V would
 * damage it: see docs/voice-module.md. */
#include <LessicoVoice.h>
#include <SoftwareSerial.h>

const uint8_t FROM_PICO = 2, TO_PICO = 3, BUTTON = 4, LAMP = 9;

enum : uint16_t {
    LAMP_ON = 1,
    LAMP_OFF = 2,
    DIM = 3
};

const uint16_t WHILE_OFF[] = {LAMP_ON, DIM};

SoftwareSerial pico(FROM_PICO, TO_PICO);
char text[80];
LessicoVoice voice(pico, text, sizeof text);
long percent = 0;
bool wasPressed = false;

void chooseMenu()
{
    if (percent == 0) {
        voice.menu(WHILE_OFF, sizeof WHILE_OFF / sizeof *WHILE_OFF);
    } else {
        voice.menu();
    }
}

void obey()
{
    if (voice.id() == LAMP_ON || voice.id() == LAMP_OFF) {
        percent = voice.id() == LAMP_ON ? 100 : 0;
    } else if (voice.id() == DIM && voice.hasNumber()) {
        percent = voice.number();
    }
    analogWrite(LAMP, map(percent, 0, 100, 0, 255));
    Serial.print(voice.words() ? voice.words() : "?");
    if (voice.slot("area")) {
        Serial.print(F(", in "));
        Serial.print(voice.slot("area"));
    }
    Serial.print(F(": "));
    Serial.println(percent);
    chooseMenu();
}

void setup()
{
    pinMode(LAMP, OUTPUT);
    pinMode(BUTTON, INPUT_PULLUP);
    Serial.begin(115200);
    pico.begin(9600);
    voice.begin();
}

void loop()
{
    const LessicoVoice::Event event = voice.poll();
    if (event == LessicoVoice::Ready) {
        chooseMenu();
    } else if (event == LessicoVoice::Heard) {
        obey();
    }

    const bool isPressed = digitalRead(BUTTON) == LOW;
    if (isPressed && !wasPressed) {
        voice.wake();
    }
    wasPressed = isPressed;
}
