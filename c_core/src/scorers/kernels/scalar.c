/* RISC-V and Xtensa, which have no vectors but registers enough for a whole tile's sums.
 *
 * A product takes a load, a multiplication and an addition, and on Xtensa a sign extension. Little
 * else is left: each input is loaded once for eight rows, and a loop turns once in 32 products. */
#include "lx_kernels.h"

#ifdef LX_KERNELS_SCALAR

/* Compilers otherwise load many weights ahead, and then spill the sums. */
#define KEEP_ORDER()                                                                               \
    __asm__(""                                                                                     \
            : "+r"(a), "+r"(b), "+r"(c), "+r"(d), "+r"(e), "+r"(f), "+r"(g), "+r"(h)               \
            :                                                                                      \
            : "memory")

#define ADD_COLUMN(first_weight, input)                                                            \
    do {                                                                                           \
        const int8_t *w = (first_weight);                                                          \
        x = (input);                                                                               \
        a += w[0] * x, b += w[4] * x, c += w[8] * x, d += w[12] * x;                               \
        e += w[16] * x, f += w[20] * x, g += w[24] * x, h += w[28] * x;                            \
        KEEP_ORDER();                                                                              \
    } while (0)

#define STORE_SUMS(sums)                                                                           \
    ((sums)[0] = a, (sums)[1] = b, (sums)[2] = c, (sums)[3] = d, (sums)[4] = e, (sums)[5] = f,     \
     (sums)[6] = g, (sums)[7] = h)

/* Out of line, so that the loop has all the registers. */
LX_NEVER_INLINE static void dense_rows(const int8_t *tile, const uint8_t *input, const uint8_t *end,
                                       int32_t sums[LX_TILE_ROWS])
{
    int32_t a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0, x;
    do {
        ADD_COLUMN(tile, input[0]);
        ADD_COLUMN(tile + 1, input[1]);
        ADD_COLUMN(tile + 2, input[2]);
        ADD_COLUMN(tile + 3, input[3]);
        tile += LX_TILE_BYTES;
        input += LX_TILE_COLUMNS;
    } while (input != end);
    STORE_SUMS(sums);
}

void lx_matvec_scalar(const int8_t *weights, const uint8_t *input, size_t rows, size_t columns,
                      int32_t *sums)
{
    for (size_t row = 0; row < rows; row += LX_TILE_ROWS) {
        dense_rows(weights + row * columns, input, input + columns, sums + row);
    }
}

void lx_sparse_scalar(const int8_t *weights, const lx_term *terms, int32_t sums[LX_TILE_ROWS])
{
    int32_t a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0, x;
    do {
        ADD_COLUMN(weights + terms[0].offset, terms[0].value);
        ADD_COLUMN(weights + terms[1].offset, terms[1].value);
        ADD_COLUMN(weights + terms[2].offset, terms[2].value);
        ADD_COLUMN(weights + terms[3].offset, terms[3].value);
        terms += LX_TERM_GROUP;
    } while (x != 0);
    STORE_SUMS(sums);
}

#endif
