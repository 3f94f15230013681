/* Spellings lie end to end, each closed by a zero. Only every sixteenth has an offset: a result
 * is looked up once, but an offset for each entry would add half again to the section. */
#include <string.h>

#include "../search/lx_tree.h"
#include "lx_container.h"
#include "lx_words.h"

#define WORDS_PER_OFFSET 16u

typedef struct {
    uint32_t count;
    const uint32_t *offsets;
    const char *text;
    size_t text_size;
} spellings;

static bool load(spellings *words, lx_reader section)
{
    const uint32_t *count = lx_read(&section, 1, sizeof *count);
    if (!count || *count > LX_MAX_WORDS) {
        return false;
    }
    words->count = *count;
    words->offsets =
        lx_read(&section, (*count + WORDS_PER_OFFSET - 1) / WORDS_PER_OFFSET, sizeof(uint32_t));
    words->text = (const char *)section.at;
    words->text_size = section.left;
    return words->text_size > 0 && words->text[words->text_size - 1] == '\0';
}

uint32_t lx_words_validate(lx_reader section)
{
    spellings words;
    if (!load(&words, section)) {
        return 0;
    }
    size_t offset = 0;
    for (uint32_t i = 0; i < words.count; i++) {
        if (offset >= words.text_size ||
            (i % WORDS_PER_OFFSET == 0 && words.offsets[i / WORDS_PER_OFFSET] != offset)) {
            return 0;
        }
        offset += strlen(words.text + offset) + 1;
    }
    return words.count;
}

const char *lx_spelling(lx_reader section, uint32_t index)
{
    spellings words;
    if (!load(&words, section) || index >= words.count) {
        return NULL;
    }
    const char *word = words.text + words.offsets[index / WORDS_PER_OFFSET];
    for (uint32_t skip = index % WORDS_PER_OFFSET; skip > 0; skip--) {
        word += strlen(word) + 1;
    }
    return word;
}

const char *lx_word(const lx_image *image, uint32_t index)
{
    const bool is_listed = image && index < image->word_count;
    return is_listed ? lx_spelling(lx_section(image, LX_TAG_WORDS), index) : NULL;
}
