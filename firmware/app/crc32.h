/* The checksum of frames and of updates. */
#ifndef CRC32_H
#define CRC32_H

#include <stddef.h>
#include <stdint.h>

/* CRC-32, as in zlib. Start from 0, or go on from an earlier result. */
uint32_t crc32_of(uint32_t crc, const void *data, size_t size);

#endif
