/* As much of FreeRTOS as the sketch uses. */
#pragma once

#include <stdint.h>

#define pdTRUE        1
#define pdPASS        1
#define portMAX_DELAY UINT32_MAX
