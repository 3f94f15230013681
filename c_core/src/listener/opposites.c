/* Whether the rival words heard the opposite of a word of the winner. See lx_rivals.h. */
#include "../image/lx_words.h"
#include "lx_rivals.h"

#define FIRST_SIDES 0x5555u /* of each pair */

static uint8_t lower_case(char c)
{
    return (uint8_t)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* Every byte of UTF-8 beyond ASCII counts as one. */
static bool is_letter(char c)
{
    return (lower_case(c) >= 'a' && lower_case(c) <= 'z') || lower_case(c) >= 0x80;
}

static const char *next_word(const char *text)
{
    while (is_letter(*text)) {
        text++;
    }
    while (*text && !is_letter(*text)) {
        text++;
    }
    return text;
}

static bool begin_with_the_same_word(const char *a, const char *b)
{
    while (is_letter(*a) && lower_case(*a) == lower_case(*b)) {
        a++;
        b++;
    }
    return !is_letter(*a) && !is_letter(*b);
}

static bool share_a_word(const char *side, const char *text)
{
    for (; *side; side = next_word(side)) {
        for (const char *word = text; *word; word = next_word(word)) {
            if (begin_with_the_same_word(side, word)) {
                return true;
            }
        }
    }
    return false;
}

/* On the best path that has finished a word. */
static uint32_t heard_sides(const lx_rivals *rivals)
{
    const lx_junction *best = rivals->junctions;
    for (uint32_t i = 1; i < rivals->junction_count; i++) {
        best = rivals->junctions[i].cost < best->cost ? &rivals->junctions[i] : best;
    }
    return best->history;
}

bool lx_rivals_heard_opposite(const lx_rivals *rivals, const char *text)
{
    uint32_t written = 0;
    for (uint32_t side = 0; side < rivals->words.header->sides; side++) {
        written |= (uint32_t)share_a_word(lx_spelling(rivals->words.spellings, side), text) << side;
    }
    const uint32_t heard = heard_sides(rivals), only_heard = heard & ~written;
    const uint32_t opposed = (only_heard & FIRST_SIDES) << 1 | (only_heard >> 1 & FIRST_SIDES);
    return (opposed & written & ~heard) != 0;
}
