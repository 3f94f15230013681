/* Every kernel that this processor has gives the textbook's sums. Prints how many there are. */
#include <string.h>

#include "base/lx_fixed.h"
#include "check.h"
#include "scorers/kernels/lx_nibbles.h"

static void multiply(const int8_t *weights, const uint8_t *input, size_t rows, size_t columns,
                     int32_t *sums)
{
    memset(sums, 0, rows * sizeof *sums);
    for (size_t i = 0; i < rows * columns; i++) {
        const size_t tile = i / LX_TILE_BYTES, across = columns / LX_TILE_COLUMNS;
        const size_t row = tile / across * LX_TILE_ROWS + i % LX_TILE_BYTES / LX_TILE_COLUMNS;
        sums[row] += weights[i] * input[tile % across * LX_TILE_COLUMNS + i % LX_TILE_COLUMNS];
    }
}

static void by_terms(const int8_t *weights, const uint8_t *input, size_t rows, size_t columns,
                     int32_t *sums)
{
    lx_term *terms = malloc((columns + LX_TERM_GROUP) * sizeof *terms);
    CHECK(terms && lx_list_terms(input, columns, terms) <= columns);
    for (size_t row = 0; row < rows; row += LX_TILE_ROWS) {
        LX_SPARSE_ROWS(weights + row * columns, terms, sums + row);
    }
    free(terms);
}

static void compare(lx_matvec *kernel, size_t rows, size_t columns, uint32_t round)
{
    int8_t *weights = malloc(rows * columns);
    uint8_t *input = malloc(columns);
    int32_t *expected = malloc(rows * sizeof *expected), *got = malloc(rows * sizeof *got);
    CHECK(weights && input && expected && got);
    uint32_t seed = round;
    /* The first two rounds are the extremes, at which a saturating instruction would show. */
    for (size_t i = 0; i < rows * columns; i++) {
        weights[i] = (int8_t)(round == 0   ? -128
                              : round == 1 ? 127
                                           : (int)(next_random(&seed) % 256) - 128);
    }
    for (size_t i = 0; i < columns; i++) {
        input[i] = (uint8_t)(round < 2 ? 255 : next_random(&seed));
        input[i] = next_random(&seed) % 7 < round % 8 && round > 1 ? 0 : input[i];
    }
    multiply(weights, input, rows, columns, expected);
    kernel(weights, input, rows, columns, got);
    CHECK(memcmp(expected, got, rows * sizeof *got) == 0);
    CHECK(round != 0 || expected[0] == -128 * 255 * (int32_t)columns);
    free(weights);
    free(input);
    free(expected);
    free(got);
}

static void compare_often(lx_matvec *kernel)
{
    for (uint32_t round = 0; round < 200; round++) {
        compare(kernel, 8 * (1 + round % 5), round < 2 ? 4096 : 8 * (1 + round % 53), round);
    }
}

/* In round 0 all weights and inputs are at their largest, so that a carry between two rows would
 * show. */
static void compare_nibbles(size_t columns, uint32_t round)
{
    uint32_t *words = malloc(columns * sizeof *words), seed = round;
    uint8_t *input = malloc(columns);
    lx_term *terms = malloc(LX_NIBBLE_TERMS(columns) * sizeof *terms);
    int32_t expected[LX_TILE_ROWS] = {0}, got[LX_TILE_ROWS];
    CHECK(words && input && terms);
    for (size_t i = 0; i < columns; i++) {
        words[i] = round == 0 ? UINT32_MAX : next_random(&seed) << 16 ^ next_random(&seed);
        input[i] = (uint8_t)(round == 0 ? 255 : next_random(&seed) * (i % 7 >= round % 8));
        for (size_t row = 0; row < LX_TILE_ROWS; row++) {
            expected[row] += 16 * ((int32_t)(words[i] >> 4 * row & 15) - 8) * input[i];
        }
    }
    const lx_nibble_input listed = lx_nibble_terms(input, columns, terms);
    lx_nibble_rows((const int8_t *)words, &listed, got);
    CHECK(memcmp(expected, got, sizeof got) == 0);
    free(words);
    free(input);
    free(terms);
}

int main(void)
{
    size_t rank = 0;
    for (lx_matvec *kernel; (kernel = lx_matvec_kernel(rank)) != NULL; rank++) {
        compare_often(kernel);
    }
    compare_often(by_terms);
    for (uint32_t round = 0; round < 200; round++) {
        compare_nibbles(LX_MAX_NIBBLE_COLUMNS - 8 * (round % 60), round);
    }
    printf("%zu\n", rank);
    return 0;
}
