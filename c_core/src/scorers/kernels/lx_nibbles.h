/* The inner loop for weights of four bits. It is plain C for every processor.
 *
 * A word holds one column of eight rows, the first row lowest, and words go along the columns
 * first. A nibble n stands for the int8 weight 16 * (n - 8). */
#ifndef LX_NIBBLES_H
#define LX_NIBBLES_H

#include "lx_kernels.h"

/* The inputs that are not zero, in runs that each end with a term of 0. A term's offset is that of
 * its word, in bytes. */
typedef struct {
    const lx_term *terms, *end;
    int32_t total;
} lx_nibble_input;

#define LX_MAX_NIBBLE_COLUMNS 480

/* `terms` needs room for this many. A run has at least 17. */
#define LX_NIBBLE_TERMS(columns) ((columns) + (columns) / 17 + 1)

lx_nibble_input lx_nibble_terms(const uint8_t *input, size_t columns, lx_term *terms);

/* The sums of eight rows. `weights` is aligned to 4. */
void lx_nibble_rows(const int8_t *weights, const lx_nibble_input *input,
                    int32_t sums[LX_TILE_ROWS]);

#endif
