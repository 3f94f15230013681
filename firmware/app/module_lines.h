/* The lines of text on the voice module's UART. See docs/voice-module.md. */
#ifndef MODULE_LINES_H
#define MODULE_LINES_H

#include "lessico.h"

#define MAX_NUMBERS 64

/* A word and then numbers. A line of any other form has an empty word. */
typedef struct {
    char word[8];
    uint32_t numbers[MAX_NUMBERS];
    size_t number_count;
} module_request;

/* Reads what has come, up to the end of a line. Null until there is one; it lasts to the next call.
 */
const module_request *line_receive(void);

/* A line is sent whole, or else not at all. */
void line_send(const char *text);

/* `sentence` is null for an entry of a list. */
void line_send_heard(int32_t id, const char *words, const lx_sentence *sentence);

#endif
