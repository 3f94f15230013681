/* Two rows share each multiplication, in the halves of a word. So that the low half never carries
 * into the high one, the terms come in runs whose inputs add up to little enough. Most inputs are
 * small, so a run is long. */
#include "lx_nibbles.h"

#define TWO_NIBBLES    0x000F000Fu
#define MOST_FOR_A_RUN (UINT16_MAX / 15)

#define ZERO_NIBBLE 8
#define NIBBLE_STEP 16

lx_nibble_input lx_nibble_terms(const uint8_t *input, size_t columns, lx_term *terms)
{
    const lx_term end_of_run = {0, 0};
    lx_term *end = terms;
    int32_t total = 0, limit = MOST_FOR_A_RUN;
    for (size_t column = 0; column < columns; column++) {
        const uint8_t value = input[column];
        if (value) {
            if (total + value > limit) {
                limit = total + MOST_FOR_A_RUN;
                *end++ = end_of_run;
            }
            total += value;
            *end++ = (lx_term){value, (uint16_t)(column * sizeof(uint32_t))};
        }
    }
    *end++ = end_of_run;
    return (lx_nibble_input){terms, end, total};
}

static inline void add_halves(int32_t *sums, uint32_t halves)
{
    sums[0] += (int32_t)(halves & UINT16_MAX) * NIBBLE_STEP;
    sums[LX_TILE_ROWS / 2] += (int32_t)(halves >> 16) * NIBBLE_STEP;
}

/* Returns the first term of the next run. Out of line, so that the loop has all the registers. */
LX_NEVER_INLINE static const lx_term *add_run(const int8_t *weights, const lx_term *term,
                                              int32_t sums[LX_TILE_ROWS])
{
    uint32_t all = 0, b = 0, c = 0, d = 0;
    for (uint32_t x; (x = term->value) != 0; term++) {
        const uint32_t word = *(const uint32_t *)(const void *)(weights + term->offset);
        b += (word >> 4 & TWO_NIBBLES) * x;
        c += (word >> 8 & TWO_NIBBLES) * x;
        d += (word >> 12 & TWO_NIBBLES) * x;
        all += word * x;
    }
    /* The first pair needs no mask: it is what the others leave of the whole word's products. */
    add_halves(sums, all - (b << 4) - (c << 8) - (d << 12));
    add_halves(sums + 1, b);
    add_halves(sums + 2, c);
    add_halves(sums + 3, d);
    return term + 1;
}

void lx_nibble_rows(const int8_t *weights, const lx_nibble_input *input, int32_t sums[LX_TILE_ROWS])
{
    const int32_t start = -ZERO_NIBBLE * NIBBLE_STEP * input->total;
    sums[0] = sums[1] = sums[2] = sums[3] = sums[4] = sums[5] = sums[6] = sums[7] = start;
    for (const lx_term *term = input->terms; term < input->end;) {
        term = add_run(weights, term, sums);
    }
}
