/* The image's outer layer: a header, a directory and sections. See docs/image-format.md. */
#ifndef LX_CONTAINER_H
#define LX_CONTAINER_H

#include "../base/lx_memory.h"
#include "../lessico.h"

#define LX_TAG(a, b, c, d)                                                                         \
    ((uint32_t)(a) | (uint32_t)(b) << 8 | (uint32_t)(c) << 16 | (uint32_t)(d) << 24)

#define LX_IMAGE_MAGIC LX_TAG('L', 'X', 'I', 'M')

/* A reader may skip a section that it does not know only if its tag starts in lower case. */
#define LX_TAG_HMM                LX_TAG('H', 'M', 'M', 'S')
#define LX_TAG_NEURAL             LX_TAG('N', 'N', 'E', 'T')
#define LX_TAG_VQ                 LX_TAG('V', 'Q', 'H', 'M')
#define LX_TAG_LOOP               LX_TAG('L', 'O', 'O', 'P')
#define LX_TAG_TREE               LX_TAG('T', 'R', 'E', 'E')
#define LX_TAG_WORDS              LX_TAG('W', 'O', 'R', 'D')
#define LX_TAG_SETTINGS           LX_TAG('T', 'U', 'N', 'E')
#define LX_TAG_GRAMMAR            LX_TAG('G', 'R', 'A', 'M')
#define LX_TAG_WAKE               LX_TAG('W', 'A', 'K', 'E')
#define LX_TAG_DESCRIPTION        LX_TAG('m', 'e', 't', 'a')
#define LX_TAG_GUARDS             LX_TAG('G', 'A', 'R', 'D')
#define LX_TAG_RIVALS             LX_TAG('R', 'I', 'V', 'L')
#define LX_TAG_WAKE_PARTS         LX_TAG('P', 'A', 'R', 'T')
#define LX_TAG_ENTRY_CONFIDENCE   LX_TAG('c', 'e', 'n', 't')
#define LX_TAG_KEYWORD_CONFIDENCE LX_TAG('c', 'k', 'e', 'y')
#define LX_TAG_WAKE_CONFIDENCE    LX_TAG('c', 'w', 'a', 'k')
#define LX_TAG_VOICE              LX_TAG('v', 'o', 'i', 'c')
#define LX_TAG_LISTENING          LX_TAG('h', 'e', 'a', 'r')
#define LX_TAG_CLASSES            LX_TAG('c', 'l', 'a', 's')
#define LX_TAG_CLASS_TREE         LX_TAG('c', 't', 'r', 'e')
#define LX_TAG_GROUPS             LX_TAG('g', 'r', 'p', 's')
#define LX_TAG_SEGMENTS           LX_TAG('s', 'e', 'g', 'm')

typedef struct {
    uint32_t magic;
    uint16_t version;
    uint16_t section_count;
    uint32_t size;
    uint32_t checksum; /* of all that follows the header */
} lx_header;

typedef struct {
    uint32_t tag, offset, size;
} lx_directory_entry;

/* Checks the header, the checksum and the directory, and sets `data` and `size`. */
int lx_container_open(lx_image *image, const void *data, size_t capacity);

/* A reader whose `at` is null where there is no such section. */
lx_reader lx_section(const lx_image *image, uint32_t tag);

/* CRC-32, as in zlib. Start from 0, or go on from an earlier result. */
uint32_t lx_crc32(uint32_t crc, const void *data, size_t size);

#endif
