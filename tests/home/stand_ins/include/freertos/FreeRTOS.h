/* What the audio component of ESPHome needs of FreeRTOS. */
#pragma once

#include <stdint.h>

typedef uint32_t TickType_t;
