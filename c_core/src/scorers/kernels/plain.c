#include "lx_kernels.h"

static inline int32_t dot_four(const int8_t *w, int32_t x0, int32_t x1, int32_t x2, int32_t x3)
{
    return w[0] * x0 + w[1] * x1 + w[2] * x2 + w[3] * x3;
}

/* Half a tile at a time: each input is loaded once for four rows, and 16 registers hold it all. */
void lx_matvec_plain(const int8_t *weights, const uint8_t *input, size_t rows, size_t columns,
                     int32_t *sums)
{
    for (size_t row = 0; row < rows; row += 4) {
        const size_t within = row % LX_TILE_ROWS;
        const int8_t *tiles = weights + (row - within) * columns + within * LX_TILE_COLUMNS;
        int32_t a = 0, b = 0, c = 0, d = 0;
        for (size_t column = 0; column < columns; column += LX_TILE_COLUMNS) {
            const int8_t *w = tiles + column * LX_TILE_ROWS;
            const uint8_t *x = input + column;
            a += dot_four(w, x[0], x[1], x[2], x[3]);
            b += dot_four(w + 4, x[0], x[1], x[2], x[3]);
            c += dot_four(w + 8, x[0], x[1], x[2], x[3]);
            d += dot_four(w + 12, x[0], x[1], x[2], x[3]);
        }
        sums[row] = a;
        sums[row + 1] = b;
        sums[row + 2] = c;
        sums[row + 3] = d;
    }
}

static inline lx_term *add_term(lx_term *end, uint8_t value, size_t offset)
{
    if (value) {
        *end++ = (lx_term){value, (uint16_t)offset};
    }
    return end;
}

size_t lx_list_terms(const uint8_t *input, size_t columns, lx_term *terms)
{
    lx_term *end = terms;
    for (size_t tile = 0; tile < columns * LX_TILE_ROWS; tile += LX_TILE_BYTES) {
        end = add_term(end, input[0], tile);
        end = add_term(end, input[1], tile + 1);
        end = add_term(end, input[2], tile + 2);
        end = add_term(end, input[3], tile + 3);
        input += LX_TILE_COLUMNS;
    }
    const size_t count = (size_t)(end - terms);
    do {
        *end++ = (lx_term){0, 0};
    } while ((end - terms) % LX_TERM_GROUP);
    return count;
}

void lx_sparse_plain(const int8_t *weights, const lx_term *terms, int32_t sums[LX_TILE_ROWS])
{
    int32_t a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0;
    for (int32_t x; (x = terms->value) != 0; terms++) {
        const int8_t *w = weights + terms->offset;
        a += w[0] * x;
        b += w[4] * x;
        c += w[8] * x;
        d += w[12] * x;
        e += w[16] * x;
        f += w[20] * x;
        g += w[24] * x;
        h += w[28] * x;
    }
    sums[0] = a;
    sums[1] = b;
    sums[2] = c;
    sums[3] = d;
    sums[4] = e;
    sums[5] = f;
    sums[6] = g;
    sums[7] = h;
}

lx_matvec *lx_matvec_kernel(size_t rank)
{
#if defined(LX_KERNELS_X86)
    if (__builtin_cpu_supports("avx512vnni") && __builtin_cpu_supports("avx512vl") && rank-- == 0) {
        return lx_matvec_vnni;
    }
    if (__builtin_cpu_supports("avx2") && rank-- == 0) {
        return lx_matvec_avx2;
    }
#elif defined(LX_TUNED_MATVEC)
    if (rank-- == 0) {
        return LX_TUNED_MATVEC;
    }
#endif
    return rank == 0 ? lx_matvec_plain : NULL;
}
