// Enough to link against. It is never run.
#include <ESP_I2S.h>

Stream Serial;
void Stream::begin(unsigned long) {}
void Stream::println(const char *) {}
void delay(unsigned long) {}
void I2SClass::setPins(int8_t, int8_t, int8_t, int8_t) {}
bool I2SClass::begin(int, uint32_t, int, int, int8_t) { return true; }
size_t I2SClass::readBytes(char *, size_t) { return 0; }

int main()
{
    for (setup();;) {
        loop();
    }
}
