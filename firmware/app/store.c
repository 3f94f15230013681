#include <string.h>

#include "board.h"
#include "crc32.h"
#include "store.h"

#define WORD ((uint32_t)sizeof(uint32_t))

/* What the store knows of an image's header: see docs/image-format.md. */
#define IMAGE_MAGIC     0x4D49584Cu /* "LXIM" */
#define CHECKSUM_OFFSET 12u
#define HEADER_BYTES    16u

static struct {
    uint32_t start, size, checksum; /* a size of 0: no update is under way */
    uint32_t written, erased_to;
} update;

static bool has_magic(uint32_t offset)
{
    const uint32_t magic = IMAGE_MAGIC;
    return memcmp(board_flash() + offset, &magic, WORD) == 0;
}

static bool program(uint32_t offset, const uint32_t *words, size_t count)
{
    return board_flash_program(offset, words, count) &&
           memcmp(board_flash() + offset, words, count * WORD) == 0;
}

static bool retire(uint32_t offset)
{
    const uint32_t cleared = 0;
    return board_flash_program(offset, &cleared, 1) && !has_magic(offset);
}

static uint32_t offset_of(const lx_image *image)
{
    return (uint32_t)(image->data - board_flash());
}

static status open_at(lx_image *image, uint32_t offset)
{
    const int error = lx_image_open(image, board_flash() + offset, board_flash_size() - offset);
    if (error) {
        const bool needs_other_firmware = error == LX_ERR_VERSION || error == LX_ERR_LEFT_OUT;
        return needs_other_firmware ? STATUS_NEWER_IMAGE : STATUS_DAMAGED_IMAGE;
    }
    return lx_memory_size(image, NULL) <= BOARD_RECOGNIZER_BYTES ? STATUS_OK : STATUS_NO_RAM;
}

status store_find(lx_image *image)
{
    status found = STATUS_NO_IMAGE;
    for (uint32_t at = 0; at < board_flash_size(); at = board_flash_block_end(at)) {
        if (has_magic(at) && (found = open_at(image, at)) == STATUS_OK) {
            return found;
        }
    }
    image->data = NULL;
    return found;
}

uint32_t store_checksum(const lx_image *image)
{
    uint32_t checksum;
    memcpy(&checksum, image->data + CHECKSUM_OFFSET, sizeof checksum);
    return checksum;
}

/* Clears away whatever a power cut has left, so that it cannot come back to life. */
static bool retire_all_but(const lx_image *current)
{
    for (uint32_t at = 0; at < board_flash_size(); at = board_flash_block_end(at)) {
        const bool inside = current->data && at - offset_of(current) < current->size;
        if (!inside && has_magic(at) && !retire(at)) {
            return false;
        }
    }
    return true;
}

status store_begin(lx_image *current, uint32_t size, uint32_t checksum)
{
    update.size = 0;
    if (size < HEADER_BYTES || size % WORD) {
        return STATUS_BAD_REQUEST;
    }
    if (size > board_flash_size()) {
        return STATUS_NO_FLASH;
    }
    if (!retire_all_but(current)) {
        return STATUS_FLASH_FAULT;
    }
    uint32_t start = 0;
    if (current->data && size > offset_of(current)) {
        const uint32_t after = board_flash_block_end(offset_of(current) + current->size - 1);
        if (size <= board_flash_size() - after) {
            start = after;
        } else if (retire(offset_of(current))) {
            current->data = NULL;
        } else {
            return STATUS_FLASH_FAULT;
        }
    }
    update.start = update.erased_to = start;
    update.size = size;
    update.checksum = checksum;
    update.written = 0;
    return STATUS_OK;
}

status store_write(uint32_t offset, const uint32_t *words, size_t count)
{
    if (update.size == 0 || offset != update.written) {
        return STATUS_OUT_OF_ORDER;
    }
    if (count == 0 || count > (update.size - offset) / WORD) {
        return STATUS_BAD_REQUEST;
    }
    const uint32_t at = update.start + offset, end = at + (uint32_t)count * WORD;
    bool done = true;
    for (; done && update.erased_to < end;
         update.erased_to = board_flash_block_end(update.erased_to)) {
        done = board_flash_erase(update.erased_to);
    }
    const uint32_t held_back = offset == 0 ? 1 : 0;
    if (!done || !program(at + held_back * WORD, words + held_back, count - held_back)) {
        update.size = 0;
        return STATUS_FLASH_FAULT;
    }
    update.written = end - update.start;
    return STATUS_OK;
}

status store_commit(lx_image *current)
{
    const uint32_t size = update.size, magic = IMAGE_MAGIC;
    if (size == 0 || update.written != size) {
        return STATUS_OUT_OF_ORDER;
    }
    update.size = 0;
    const uint8_t *rest = board_flash() + update.start + WORD;
    if (crc32_of(crc32_of(0, &magic, WORD), rest, size - WORD) != update.checksum ||
        !program(update.start, &magic, 1)) {
        return STATUS_FLASH_FAULT;
    }
    lx_image fresh;
    status opened = open_at(&fresh, update.start);
    if (opened == STATUS_OK && current->data && !retire(offset_of(current))) {
        opened = STATUS_FLASH_FAULT;
    }
    if (opened == STATUS_OK) {
        *current = fresh;
    } else {
        retire(update.start);
    }
    return opened;
}
