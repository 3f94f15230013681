#include "lx_guards.h"

bool lx_guards_valid(const lx_guards *guards, uint32_t rows)
{
    for (uint32_t i = 0; i < guards->count; i++) {
        const lx_guard *guard = &guards->rows[i];
        if (guard->row >= rows || guard->threshold > LX_DECOY ||
            (i > 0 && guard->row <= guard[-1].row)) {
            return false;
        }
    }
    return true;
}

uint32_t lx_guard_threshold(const lx_guards *guards, uint32_t row)
{
    uint32_t low = 0, high = guards->count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (guards->rows[middle].row == row) {
            return guards->rows[middle].threshold;
        }
        if (guards->rows[middle].row < row) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return 0;
}
