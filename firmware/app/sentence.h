/* A sentence as one line of JSON, written a byte at a time, so that it needs no buffer. */
#ifndef SENTENCE_H
#define SENTENCE_H

#include "lessico.h"

typedef void byte_sink(void *context, uint8_t byte);

/* {"word":...,"intent":...,"slots":{...}}. A wake phrase is a sentence with only its words. */
void sentence_write(const lx_sentence *sentence, byte_sink *sink, void *context);

/* The value of a slot of the kind LX_SLOT_NUMBER, in decimal. */
void sentence_write_number(const lx_slot *slot, byte_sink *sink, void *context);

#endif
