/* Every kernel that this processor has gives the plain one's sums. Prints how many there are. */
#include <string.h>

#include "base/lx_fixed.h"
#include "check.h"
#include "scorers/kernels/lx_kernels.h"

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
    }
    lx_matvec_plain(weights, input, rows, columns, expected);
    kernel(weights, input, rows, columns, got);
    CHECK(memcmp(expected, got, rows * sizeof *got) == 0);
    CHECK(round != 0 || expected[0] == -128 * 255 * (int32_t)columns);
    free(weights);
    free(input);
    free(expected);
    free(got);
}

int main(void)
{
    size_t rank = 0;
    for (lx_matvec *kernel; (kernel = lx_matvec_kernel(rank)) != NULL; rank++) {
        for (uint32_t round = 0; round < 200; round++) {
            compare(kernel, 8 * (1 + round % 5), round < 2 ? 4096 : 8 * (1 + round % 53), round);
        }
    }
    printf("%zu\n", rank);
    return 0;
}
