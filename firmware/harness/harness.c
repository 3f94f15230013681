/* Runs the core on a batch of clips, on any processor: for measuring it, and for comparing its
 * results with the host's. Input and output are streams of little-endian 32-bit words.
 *
 *   in   image size, image; then for each clip: search, whether to listen, sample count, samples
 *   out  for each result: RESULT, status, confidence, start, end, count, then index and score
 *        for each clip: DONE, then the port's measurements */
#include "harness.h"
#include "lessico.h"

#define NBEST 5
#define CHUNK 320u

enum {
    RESULT = 1,
    DONE = 2
};

static uint8_t memory[HARNESS_MEMORY];

static void write_result(const lx_recognizer *recognizer, const lx_result *result)
{
    lx_match matches[NBEST];
    const size_t count = lx_nbest(recognizer, matches, NBEST);
    const uint32_t words[] = {RESULT,           (uint32_t)result->status, result->confidence,
                              result->start_ms, result->end_ms,           (uint32_t)count};
    port_write(words, sizeof words);
    port_write(matches, count * sizeof *matches);
}

static bool run_clip(lx_recognizer *recognizer, bool listen, uint32_t length)
{
    static int16_t chunk[CHUNK];
    lx_result result;
    while (length > 0) {
        size_t count = length < CHUNK ? length : CHUNK;
        const int16_t *samples = chunk;
        length -= (uint32_t)count;
        if (!port_read(chunk, count * sizeof *chunk) ||
            (!listen && lx_feed(recognizer, samples, count))) {
            return false;
        }
        while (listen && lx_listen(recognizer, &samples, &count, &result)) {
            write_result(recognizer, &result);
        }
    }
    lx_finish(recognizer, &result);
    write_result(recognizer, &result);
    return true;
}

bool harness_run(void)
{
    uint32_t size, clip[3];
    lx_image image;
    if (!port_read(&size, sizeof size) || lx_image_open(&image, port_image(size), size)) {
        return false;
    }
    while (port_read(clip, sizeof clip)) {
        const lx_config config = {.search = (lx_search_kind)clip[0]};
        const uint32_t done = DONE;
        lx_recognizer *recognizer;
        /* An odd address, since the core promises to cope with any. */
        if (lx_init(&recognizer, &image, &config, memory + 1, sizeof memory - 1) ||
            !run_clip(recognizer, clip[1], clip[2])) {
            return false;
        }
        port_write(&done, sizeof done);
        port_write_measurements();
    }
    return true;
}
