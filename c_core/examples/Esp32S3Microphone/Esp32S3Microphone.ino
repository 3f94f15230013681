// Prints what an INMP441 microphone hears, on an ESP32-S3 with version 3 of the Arduino core.
// The project has compiled this only against stand-ins for that core, and has not run it.
//
// First put a word list into this folder:  lessico build words.txt -o words.c
// Wiring: SCK to GPIO 4, WS to GPIO 5, SD to GPIO 6, L/R to ground, VDD to 3.3 V.

#include <ESP_I2S.h>
#include <lessico.h>

extern "C" const uint32_t lessico_image[];
extern "C" const size_t lessico_image_size;

static I2SClass microphone;
static lx_recognizer *recognizer;

static void halt(const char *reason)
{
    for (;;) {
        Serial.println(reason);
        delay(2000);
    }
}

void setup()
{
    Serial.begin(115200);

    lx_image image;
    int error = lx_image_open(&image, lessico_image, lessico_image_size);
    if (!error) {
        const size_t size = lx_memory_size(&image, nullptr);
        error = lx_init(&recognizer, &image, nullptr, malloc(size), size);
    }
    if (error) {
        halt(lx_error_text(error));
    }

    microphone.setPins(4, 5, -1, 6);
    if (!microphone.begin(I2S_MODE_STD, LX_SAMPLE_RATE, I2S_DATA_BIT_WIDTH_32BIT,
                          I2S_SLOT_MODE_MONO, I2S_STD_SLOT_LEFT)) {
        halt("the microphone did not start");
    }
}

void loop()
{
    static int32_t wide[160];
    static int16_t chunk[160];
    size_t count = microphone.readBytes((char *)wide, sizeof wide) / sizeof *wide;
    for (size_t i = 0; i < count; i++) {
        chunk[i] = constrain(wide[i] >> 13, INT16_MIN, INT16_MAX); // 18 dB of gain
    }

    lx_result result;
    for (const int16_t *samples = chunk; lx_listen(recognizer, &samples, &count, &result);) {
        Serial.println(result.word ? result.word : "?");
    }
}
