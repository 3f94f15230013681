/* As much of Arduino's core as the sketch uses. */
#pragma once

#include <stdint.h>
#include <stdlib.h>

#define constrain(value, low, high) ((value) < (low) ? (low) : (value) > (high) ? (high) : (value))

struct Stream {
    void begin(unsigned long baud);
    void println(const char *text);
    void printf(const char *format, ...) __attribute__((format(printf, 2, 3)));
};

extern Stream Serial;
void delay(unsigned long milliseconds);
void setup();
void loop();
