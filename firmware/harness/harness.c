/* Runs the core on a batch of clips, on any processor: for measuring it, and for comparing its
 * results with the host's. Input and output are streams of little-endian 32-bit words.
 *
 *   in   image size, image; then for each clip: search, mode, sample count, samples
 *   out  for each result: RESULT, status, confidence, start, end, row, count, then index and score
 *        and for a sentence or a wake phrase: BYTE and a byte, for each of its JSON
 *        for each clip: DONE, then the port's measurements */
#include "harness.h"
#include "../app/sentence.h"

#define NBEST 5
#define CHUNK 320u

enum {
    RESULT = 1,
    DONE = 2,
    BYTE = 3
};

/* Modes. In the last two, the clip's search is an lx_spot_method. */
enum {
    FEED,
    LISTEN,
    KEYWORDS,
    CONNECTED
};

static uint8_t memory[HARNESS_MEMORY];
static int16_t chunk[CHUNK];

static void write_byte(void *context, uint8_t byte)
{
    const uint32_t words[] = {BYTE, byte};
    (void)context;
    port_write(words, sizeof words);
}

static void write_result(const lx_recognizer *recognizer, const lx_result *result)
{
    lx_match matches[NBEST];
    const size_t count = lx_nbest(recognizer, matches, result->status == LX_WAKE ? 0 : NBEST);
    const lx_sentence phrase = {result->word, NULL, NULL, 0};
    const lx_sentence *sentence =
        result->status == LX_WAKE ? &phrase : lx_nearest_sentence(recognizer);
    const uint32_t words[] = {
        RESULT,           (uint32_t)result->status, result->confidence,
        result->start_ms, result->end_ms,           count ? lx_nearest_row(recognizer) : LX_NO_ROW,
        (uint32_t)count};
    port_write(words, sizeof words);
    port_write(matches, count * sizeof *matches);
    for (size_t next = 1; sentence; next++) {
        sentence_write(sentence, write_byte, NULL);
        write_byte(NULL, '\n');
        sentence = next < count ? lx_nth_sentence(recognizer, next) : NULL;
    }
}

static void write_word(const lx_result *word)
{
    const uint32_t words[] = {
        RESULT,      LX_WORD, word->confidence, word->start_ms, word->end_ms, LX_NO_ROW, 1,
        word->index, 0};
    port_write(words, sizeof words);
}

/* Reads the clip's next samples into `chunk`, and takes their count off *length. */
static bool read_chunk(uint32_t *length, size_t *count)
{
    *count = *length < CHUNK ? *length : CHUNK;
    *length -= (uint32_t)*count;
    return port_read(chunk, *count * sizeof *chunk);
}

static bool spot_in_clip(const lx_image *image, uint32_t method, bool connected, uint32_t length)
{
    const lx_spot_config config = {connected, connected ? 0 : 500, (lx_spot_method)method, 0};
    lx_spotter *spotter;
    lx_result word;
    if (lx_spotter_init(&spotter, image, &config, memory + 1, sizeof memory - 1)) {
        return false;
    }
    while (length > 0) {
        size_t count;
        const int16_t *samples = chunk;
        if (!read_chunk(&length, &count)) {
            return false;
        }
        while (lx_spot(spotter, &samples, &count, &word)) {
            write_word(&word);
        }
    }
    while (lx_spot_finish(spotter, &word)) {
        write_word(&word);
    }
    return true;
}

static bool recognize_clip(const lx_image *image, uint32_t search, bool listen, uint32_t length)
{
    const lx_config config = {.search = (lx_search_kind)search};
    lx_recognizer *recognizer;
    lx_result result;
    /* An odd address, since the core promises to cope with any. */
    if (lx_init(&recognizer, image, &config, memory + 1, sizeof memory - 1)) {
        return false;
    }
    while (length > 0) {
        size_t count;
        const int16_t *samples = chunk;
        if (!read_chunk(&length, &count) || (!listen && lx_feed(recognizer, samples, count))) {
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
        const uint32_t search = clip[0], mode = clip[1], length = clip[2], done = DONE;
        if (!(mode >= KEYWORDS ? spot_in_clip(&image, search, mode == CONNECTED, length)
                               : recognize_clip(&image, search, mode == LISTEN, length))) {
            return false;
        }
        port_write(&done, sizeof done);
        port_write_measurements();
    }
    return true;
}
