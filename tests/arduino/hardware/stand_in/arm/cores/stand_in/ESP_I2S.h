/* As much of the ESP32 core's I2S library as the sketch uses. */
#pragma once

#include <Arduino.h>

enum {
    I2S_MODE_STD,
    I2S_DATA_BIT_WIDTH_32BIT,
    I2S_SLOT_MODE_MONO,
    I2S_STD_SLOT_LEFT
};

struct I2SClass {
    void setPins(int8_t clock, int8_t word_select, int8_t out, int8_t in);
    bool begin(int mode, uint32_t rate, int bits, int channels, int8_t slots);
    size_t readBytes(char *buffer, size_t size);
};
