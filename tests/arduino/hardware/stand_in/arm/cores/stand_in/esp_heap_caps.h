/* As much of ESP-IDF's allocator as the sketch uses. */
#pragma once

#include <Arduino.h>

enum {
    MALLOC_CAP_8BIT = 1 << 2,
    MALLOC_CAP_SPIRAM = 1 << 10,
    MALLOC_CAP_INTERNAL = 1 << 11
};

void *heap_caps_malloc(size_t size, uint32_t capabilities);
size_t heap_caps_get_largest_free_block(uint32_t capabilities);
