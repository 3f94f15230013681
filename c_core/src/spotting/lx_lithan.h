/* Nakagawa and Sakai's LITHAN: matches entries against a phone string, a segment at a time.
 *
 * The numbers (1) to (6) are those of the paper's restrictions. Similarities are 0 to 100. */
#ifndef LX_LITHAN_H
#define LX_LITHAN_H

#include "lx_phone_string.h"

typedef struct {
    uint32_t entries, elements;
    uint8_t sounds;
    uint8_t coarticulation; /* the paper's k, in percent */
    uint8_t least_direct;   /* the likelihood at which an entry is proposed, in each method */
    uint8_t least_sequential;
} lx_lithan_header;

typedef struct {
    uint32_t word;
    uint32_t elements;
    uint16_t shortest_ms, longest_ms;
} lx_lithan_entry;

#define LX_ELEMENT_SIGNIFICANCE 0x03u
#define LX_ELEMENT_SPANS_THREE  0x04u /* a vowel without the paper's mark (-) */
#define LX_ELEMENT_ELONGATED    0x08u
#define LX_ELEMENT_SHARES       0x10u /* the mark (+): it may be left out */

typedef struct {
    uint8_t main, sub;  /* sounds */
    uint8_t sub_weight; /* percent */
    uint8_t traits;
} lx_element;

typedef struct {
    const lx_lithan_header *header;
    const uint8_t *sound_of;   /* [states] */
    const uint8_t *similarity; /* [sound in the entry][sound heard] */
    const lx_lithan_entry *entries;
    const lx_element *elements; /* entry after entry */
} lx_lithan_tables;

/* The best match of an entry's first elements that ends with some segment. */
typedef struct {
    int32_t score_q4;
    uint16_t steps, segments;
} lx_partial_match;

/* An element's cells, for the latest segment and then for those before it. */
typedef struct {
    lx_partial_match best[4];     /* L */
    lx_partial_match sharable[3]; /* L*: those whose last segment the next element may use too */
} lx_row;

typedef struct {
    lx_lithan_tables tables;
    lx_row *rows;
    lx_row origin;            /* the pseudo phoneme, or the end of the word before */
    uint8_t *likelihood;      /* of each entry's ending with the latest segment */
    lx_phone_segment seen[3]; /* the latest first */
    uint32_t step_ms;
    bool sequential;   /* or else direct, with both ends free */
    uint8_t unmatched; /* segments since the last pause or word */
} lx_lithan;

/* Checks all of the section: lx_image_open does not, so that other firmware need not carry this. */
bool lx_lithan_load(lx_lithan_tables *tables, lx_reader section, uint32_t states, uint32_t words);

void lx_lithan_init(lx_lithan *matcher, const lx_lithan_tables *tables, uint32_t step_ms,
                    bool sequential, lx_arena *arena);
void lx_lithan_start(lx_lithan *matcher);
void lx_lithan_step(lx_lithan *matcher, lx_phone_segment segment);

static inline bool lx_lithan_proposes(const lx_lithan *matcher, uint32_t entry)
{
    const lx_lithan_header *header = matcher->tables.header;
    return matcher->likelihood[entry] >=
           (matcher->sequential ? header->least_sequential : header->least_direct);
}

#endif
