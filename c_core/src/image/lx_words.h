/* The entries' spellings. */
#ifndef LX_WORDS_H
#define LX_WORDS_H

#include "../base/lx_memory.h"

/* How many entries a section holds; 0 if it is not valid. */
uint32_t lx_words_validate(lx_reader section);

/* Null if a valid section has no such entry. */
const char *lx_spelling(lx_reader section, uint32_t index);

#endif
