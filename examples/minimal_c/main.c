/* Prints the words that it hears in 16 kHz mono 16-bit samples on standard input. */
#include <stdio.h>

#include "lessico.h"

extern const uint32_t lessico_image[]; /* from `lessico build words.txt -o words.c` */
extern const size_t lessico_image_size;

static uint8_t memory[32 * 1024];

int main(void)
{
    lx_image image;
    lx_recognizer *recognizer = NULL;
    int error = lx_image_open(&image, lessico_image, lessico_image_size);
    if (!error) {
        error = lx_init(&recognizer, &image, NULL, memory, sizeof memory);
    }
    if (error) {
        fprintf(stderr, "%s\n", lx_error_text(error));
        return 1;
    }

    int16_t chunk[256];
    lx_result result;
    for (size_t count; (count = fread(chunk, sizeof *chunk, 256, stdin)) > 0;) {
        for (const int16_t *samples = chunk; lx_listen(recognizer, &samples, &count, &result);) {
            puts(result.word ? result.word : "?");
        }
    }
    lx_finish(recognizer, &result);
    if (result.status != LX_SILENCE) {
        puts(result.word ? result.word : "?");
    }
    return 0;
}
