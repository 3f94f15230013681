/* Fixed-point primitives. A name that ends in _qN holds a value scaled by 2^N.
 *
 * The core assumes two's complement and an arithmetic right shift. Nothing is meant to wrap in
 * signed arithmetic, so a build with -fsanitize=undefined traps every overflow. */
#ifndef LX_FIXED_H
#define LX_FIXED_H

#include <stdbool.h>
#include <stdint.h>

#include "lx_assert.h"

#if defined(__ARM_FEATURE_DSP) && !defined(LX_PLAIN_C)
#include <arm_acle.h>
#endif

/* Thumb-1 and some Xtensa cores have no 32 x 32 -> 64 multiply; these primitives build the same
 * results from halves. The ESP32s have one, and older GCCs define no __XCHAL macros. */
#if defined(LX_PLAIN_C)
#elif (defined(__thumb__) && !defined(__thumb2__)) ||                                              \
    (defined(__XCHAL_HAVE_BE) && !__XCHAL_HAVE_MUL32_HIGH)
#define LX_NARROW_MULTIPLY
#endif

static inline int32_t lx_min(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static inline int32_t lx_max(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

static inline uint32_t lx_at_most(uint32_t count, uint32_t limit)
{
    return count < limit ? count : limit;
}

static inline int32_t lx_clamp(int32_t value, int32_t low, int32_t high)
{
    LX_ASSERT(low <= high);
    return lx_min(lx_max(value, low), high);
}

/* |value| < 2^bits. */
static inline bool lx_is_within(int32_t value, int32_t bits)
{
    return value > -((int32_t)1 << bits) && value < (int32_t)1 << bits;
}

/* floor(value * factor / 2^16). */
static inline int32_t lx_mul_q16(int32_t value, int16_t factor_q16)
{
#if defined(__ARM_FEATURE_DSP) && !defined(LX_PLAIN_C)
    return __smlawb(value, factor_q16, 0);
#elif defined(LX_NARROW_MULTIPLY)
    return (value >> 16) * factor_q16 + (((value & 0xFFFF) * factor_q16) >> 16);
#elif (defined(__riscv) || defined(__XTENSA__)) && defined(__GNUC__)
    /* One instruction gives a product's high word. The asm stops the shifts being merged again. */
    int32_t factor_q32 = factor_q16 * 65536;
    __asm__("" : "+r"(factor_q32));
    return (int32_t)(((int64_t)value * factor_q32) >> 32);
#else
    return (int32_t)(((int64_t)value * factor_q16) >> 16);
#endif
}

/* floor(value * factor / 2^15), for |value| < 2^30. */
static inline int32_t lx_mul_q15(int32_t value, int16_t factor_q15)
{
    LX_ASSERT(lx_is_within(value, 30));
    return lx_mul_q16(value * 2, factor_q15);
}

/* re^2 + im^2, for parts under 2^25. */
static inline uint64_t lx_power(int32_t re, int32_t im)
{
    LX_ASSERT(lx_is_within(re, 25) && lx_is_within(im, 25));
#ifdef LX_NARROW_MULTIPLY
    const int32_t re_high = re >> 12, re_low = re & 0xFFF, im_high = im >> 12, im_low = im & 0xFFF;
    return (uint64_t)((int64_t)(re_high * re_high + im_high * im_high) * (1 << 24) +
                      (int64_t)(re_high * re_low + im_high * im_low) * (1 << 13) +
                      (re_low * re_low + im_low * im_low));
#else
    return (uint64_t)((int64_t)re * re + (int64_t)im * im);
#endif
}

/* value * weight, for a value under 2^56. */
static inline uint64_t lx_weigh(uint64_t value, uint8_t weight)
{
    LX_ASSERT(value >> 56 == 0);
#ifdef LX_NARROW_MULTIPLY
    const uint32_t low = (uint32_t)value, high = (uint32_t)(value >> 32);
    return ((uint64_t)(high * weight) << 32) + ((uint64_t)((low >> 16) * weight) << 16) +
           (low & 0xFFFF) * weight;
#else
    return value * weight;
#endif
}

/* The number of bits up to the highest one set; 0 for 0. */
static inline int32_t lx_bit_length(uint32_t value)
{
    int32_t length = 0;
    for (int32_t step = 16; step > 0; step >>= 1) {
        if (value >> step) {
            value >>= step;
            length += step;
        }
    }
    return length + (int32_t)value;
}

/* log2(value), for value > 0, to within 0.003. */
int32_t lx_log2_q8(uint64_t value);

#endif
