/* Images in flash, replaced so that power may fail at any moment.
 *
 * An image starts on an erase block, and counts only once its first word, the magic number, is
 * there. That word is written last, after all the rest has been read back. An image is retired by
 * clearing the same word. So there is no table of contents that could itself be torn. */
#ifndef STORE_H
#define STORE_H

#include "lessico.h"
#include "status.h"

/* Finds the first image that this board can run. Otherwise says what is wrong with any it saw. */
status store_find(lx_image *image);

/* The checksum in an open image's header, by which the host knows it. */
uint32_t store_checksum(const lx_image *image);

/* Starts an update. If the new image fits beside `current`, that stays whole until the commit.
 * If not, it is retired now, and its `data` set to null. */
status store_begin(lx_image *current, uint32_t size, uint32_t checksum);

/* The pieces must come in order. */
status store_write(uint32_t offset, const uint32_t *words, size_t count);

/* Verifies the new image, and puts it in the place of `current`. */
status store_commit(lx_image *current);

#endif
