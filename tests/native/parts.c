/* Prints what this build makes of raw samples, by each search. Arguments: the samples, an image. */
#include "check.h"
#include "lessico.h"

static uint8_t memory[1 << 18];

static void recognize(const lx_image *image, lx_search_kind search, const int16_t *clip,
                      size_t count)
{
    lx_recognizer *recognizer;
    const int error =
        lx_init(&recognizer, image, &(lx_config){.search = search}, memory, sizeof memory);
    if (error) {
        puts(lx_error_text(error));
        return;
    }
    lx_result result;
    CHECK(lx_feed(recognizer, clip, count) == 0);
    lx_finish(recognizer, &result);
    CHECK(result.word);
    printf("%s %d\n", result.word, result.confidence);
}

int main(int count, char **arguments)
{
    CHECK(count == 3);
    size_t clip_size, size;
    int16_t *clip = read_file(arguments[1], &clip_size);
    void *data = read_file(arguments[2], &size);
    lx_image image;
    const int error = lx_image_open(&image, data, size);
    if (error) {
        puts(lx_error_text(error));
    }
    for (int search = LX_SEARCH_DIRECT; !error && search <= LX_SEARCH_GROUPS; search++) {
        recognize(&image, (lx_search_kind)search, clip, clip_size / sizeof *clip);
    }
    free(data);
    free(clip);
    return 0;
}
