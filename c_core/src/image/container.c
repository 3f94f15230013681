#include "lx_container.h"

#define LOWER_CASE_BIT 0x20u

uint32_t lx_crc32(uint32_t crc, const void *data, size_t size)
{
    static const uint32_t of_nibble[16] = {0x00000000, 0x1DB71064, 0x3B6E20C8, 0x26D930AC,
                                           0x76DC4190, 0x6B6B51F4, 0x4DB26158, 0x5005713C,
                                           0xEDB88320, 0xF00F9344, 0xD6D6A3E8, 0xCB61B38C,
                                           0x9B64C2B0, 0x86D3D2D4, 0xA00AE278, 0xBDBDF21C};
    const uint8_t *bytes = data;
    crc = ~crc;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        crc = crc >> 4 ^ of_nibble[crc & 15];
        crc = crc >> 4 ^ of_nibble[crc & 15];
    }
    return ~crc;
}

const void *lx_read(lx_reader *reader, size_t count, size_t item_size)
{
    LX_ASSERT(reader->left % 4 == 0);
    const uint8_t *items = reader->at;
    /* Sections are whole words, so whatever fits still fits with its padding. */
    if (!items || item_size == 0 || count > reader->left / item_size) {
        *reader = (lx_reader){NULL, 0};
        return NULL;
    }
    const size_t size = (count * item_size + 3) & ~(size_t)3;
    reader->at += size;
    reader->left -= size;
    return items;
}

static bool may_be_used_or_skipped(uint32_t tag)
{
    switch (tag) {
    case LX_TAG_HMM:
    case LX_TAG_NEURAL:
    case LX_TAG_VQ:
    case LX_TAG_LOOP:
    case LX_TAG_TREE:
    case LX_TAG_WORDS:
    case LX_TAG_SETTINGS:
    case LX_TAG_GRAMMAR:
    case LX_TAG_WAKE:
    case LX_TAG_WAKE_PARTS:
    case LX_TAG_GUARDS:
    case LX_TAG_RIVALS:
        return true;
    default:
        return (tag & LOWER_CASE_BIT) != 0; /* of the tag's first letter */
    }
}

static int check_directory(const lx_header *header)
{
    const lx_directory_entry *entries = (const lx_directory_entry *)(header + 1);
    size_t offset = sizeof *header + header->section_count * sizeof *entries;
    if (offset > header->size) {
        return LX_ERR_MALFORMED;
    }
    for (size_t i = 0; i < header->section_count; i++) {
        const lx_directory_entry *entry = &entries[i];
        if (entry->offset != offset || entry->size % 4 || entry->size > header->size - offset) {
            return LX_ERR_MALFORMED;
        }
        if (!may_be_used_or_skipped(entry->tag)) {
            return LX_ERR_VERSION;
        }
        offset += entry->size;
    }
    return offset == header->size ? 0 : LX_ERR_MALFORMED;
}

int lx_container_open(lx_image *image, const void *data, size_t capacity)
{
    if ((uintptr_t)data % 4) {
        return LX_ERR_ALIGNMENT;
    }
    const lx_header *header = data;
    if (capacity < sizeof *header || header->magic != LX_IMAGE_MAGIC) {
        return LX_ERR_NO_IMAGE;
    }
    if (header->version > LX_FORMAT_VERSION) {
        return LX_ERR_VERSION;
    }
    if (header->size > capacity) {
        return LX_ERR_TRUNCATED;
    }
    if (header->version == 0 || header->size < sizeof *header) {
        return LX_ERR_MALFORMED;
    }
    if (lx_crc32(0, header + 1, header->size - sizeof *header) != header->checksum) {
        return LX_ERR_CHECKSUM;
    }
    image->data = data;
    image->size = header->size;
    return check_directory(header);
}

lx_reader lx_section(const lx_image *image, uint32_t tag)
{
    const lx_header *header = (const void *)image->data;
    const lx_directory_entry *entries = (const lx_directory_entry *)(header + 1);
    for (size_t i = 0; i < header->section_count; i++) {
        if (entries[i].tag == tag) {
            return (lx_reader){image->data + entries[i].offset, entries[i].size};
        }
    }
    return (lx_reader){NULL, 0};
}
