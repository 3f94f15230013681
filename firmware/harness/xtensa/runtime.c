/* What the core and the compiler call, on an Xtensa with no C library. Built with -fno-builtin. */
#include <stdint.h>

#include "string.h"

void *memcpy(void *to, const void *from, size_t size)
{
    size_t at = 0;
    if (((uintptr_t)to | (uintptr_t)from) % 4 == 0) {
        for (; at + 4 <= size; at += 4) {
            *(uint32_t *)((uintptr_t)to + at) = *(const uint32_t *)((uintptr_t)from + at);
        }
    }
    for (; at < size; at++) {
        ((uint8_t *)to)[at] = ((const uint8_t *)from)[at];
    }
    return to;
}

void *memmove(void *to, const void *from, size_t size)
{
    if ((uintptr_t)to <= (uintptr_t)from) {
        return memcpy(to, from, size);
    }
    while (size-- > 0) {
        ((uint8_t *)to)[size] = ((const uint8_t *)from)[size];
    }
    return to;
}

void *memset(void *to, int byte, size_t size)
{
    while (size-- > 0) {
        ((uint8_t *)to)[size] = (uint8_t)byte;
    }
    return to;
}

size_t strlen(const char *text)
{
    size_t length = 0;
    while (text[length]) {
        length++;
    }
    return length;
}

uint64_t __muldi3(uint64_t a, uint64_t b)
{
    /* Volatile, or the compiler sees a wide multiplication here, and calls this function for it. */
    const volatile uint32_t a_low = (uint16_t)a, b_low = (uint16_t)b;
    const uint32_t a_high = (uint32_t)a >> 16, b_high = (uint32_t)b >> 16;
    const uint64_t middle = (uint64_t)(a_high * b_low) + a_low * b_high;
    const uint32_t top =
        a_high * b_high + (uint32_t)(a >> 32) * (uint32_t)b + (uint32_t)a * (uint32_t)(b >> 32);
    return ((uint64_t)top << 32) + (middle << 16) + a_low * b_low;
}
