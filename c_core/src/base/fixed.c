#include "../frontend/lx_tables.h"
#include "lx_fixed.h"

int32_t lx_log2_q8(uint64_t value)
{
    LX_ASSERT(value > 0);
    const uint32_t high = (uint32_t)(value >> 32);
    const int32_t exponent = (high ? 32 + lx_bit_length(high) : lx_bit_length((uint32_t)value)) - 1;
    /* Of the 15 bits below the leading one, 5 pick a table entry and 10 interpolate. */
    const int32_t fraction_q15 = (int32_t)((value << (63 - exponent)) >> 48) & 0x7FFF;
    const uint16_t *entry = &lx_log2_mantissa_q15[fraction_q15 >> 10];
    const int32_t mantissa_q15 = entry[0] + (((entry[1] - entry[0]) * (fraction_q15 & 1023)) >> 10);
    return exponent * 256 + ((mantissa_q15 + 64) >> 7);
}
