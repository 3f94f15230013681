#include "lx_nibbles.h"

/* Two rows share each multiplication, in the halves of a word. A half holds this many products of
 * a nibble and a byte before it could carry into the other. */
#define TWO_NIBBLES      0x000F000Fu
#define TERMS_FOR_A_HALF (UINT16_MAX / (15 * UINT8_MAX))

#define ZERO_NIBBLE 8
#define NIBBLE_STEP 16

lx_nibble_input lx_nibble_terms(const uint8_t *input, size_t columns, lx_term *terms)
{
    lx_term *end = terms;
    int32_t total = 0;
    for (size_t column = 0; column < columns; column++) {
        if (input[column]) {
            total += input[column];
            *end++ = (lx_term){input[column], (uint16_t)(column * sizeof(uint32_t))};
        }
    }
    return (lx_nibble_input){terms, end, total};
}

static inline void add_halves(int32_t *sums, uint32_t halves)
{
    sums[0] += (int32_t)(halves & UINT16_MAX) * NIBBLE_STEP;
    sums[LX_TILE_ROWS / 2] += (int32_t)(halves >> 16) * NIBBLE_STEP;
}

void lx_nibble_rows(const int8_t *weights, const lx_nibble_input *input, int32_t sums[LX_TILE_ROWS])
{
    for (size_t row = 0; row < LX_TILE_ROWS; row++) {
        sums[row] = -ZERO_NIBBLE * NIBBLE_STEP * input->total;
    }
    for (const lx_term *term = input->terms; term < input->end;) {
        const lx_term *const stop =
            input->end - term > TERMS_FOR_A_HALF ? term + TERMS_FOR_A_HALF : input->end;
        uint32_t a = 0, b = 0, c = 0, d = 0;
        do {
            const uint32_t word = *(const uint32_t *)(const void *)(weights + term->offset);
            const uint32_t x = term->value;
            a += (word & TWO_NIBBLES) * x;
            b += (word >> 4 & TWO_NIBBLES) * x;
            c += (word >> 8 & TWO_NIBBLES) * x;
            d += (word >> 12 & TWO_NIBBLES) * x;
        } while (++term < stop);
        add_halves(sums, a);
        add_halves(sums + 1, b);
        add_halves(sums + 2, c);
        add_halves(sums + 3, d);
    }
}
