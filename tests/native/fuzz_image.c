/* No image, however damaged, may make the core read outside it, overflow, or loop for ever. */
#include <string.h>

#include "check.h"
#include "image/lx_container.h"

#define SAMPLES 3000

static int16_t audio[SAMPLES];

static void make_audio(void)
{
    uint32_t seed = 1;
    for (size_t i = 0; i < SAMPLES; i++) {
        audio[i] = (int16_t)(((int32_t)(next_random(&seed) % 65536) - 32768) >> (i / 500 * 5 % 16));
    }
}

static void exercise_spotter(const lx_image *image, bool connected, lx_spot_method method)
{
    const lx_spot_config config = {connected, 0, method, 0};
    const size_t size = lx_spotter_memory_size(image, &config);
    if (size == 0 || size > 1u << 22) {
        return;
    }
    void *memory = malloc(size);
    lx_spotter *spotter;
    CHECK(lx_spotter_init(&spotter, image, &config, memory, size) == 0);

    lx_result word;
    size_t count = SAMPLES;
    for (const int16_t *samples = audio; lx_spot(spotter, &samples, &count, &word);) {
    }
    while (lx_spot_finish(spotter, &word)) {
        CHECK(strlen(word.word) < image->size);
    }
    free(memory);
}

static void read_result(const lx_recognizer *recognizer, const lx_result *result)
{
    const lx_sentence *sentence = lx_nearest_sentence(recognizer);
    size_t bytes = result->word ? strlen(result->word) : 0;
    bytes += sentence ? strlen(sentence->words) + strlen(sentence->intent) : 0;
    for (size_t i = 0; sentence && i < sentence->slot_count; i++) {
        bytes += strlen(sentence->slots[i].name) + strlen(sentence->slots[i].text);
    }
    CHECK(bytes < 1u << 24);
}

static void exercise(const lx_image *image, lx_search_kind search)
{
    const lx_config config = {.search = search};
    const size_t size = lx_memory_size(image, &config);
    if (size == 0 || size > 1u << 22) {
        return;
    }
    void *memory = malloc(size);
    lx_recognizer *recognizer;
    CHECK(lx_init(&recognizer, image, &config, memory, size) == 0);

    static const lx_entry entries[] = {{"a", "B _ AA1"}, {"a", "K"}, {"b", "B S"}};
    static uint8_t added[256];
    const bool has_added =
        image->size / 16 % 2 && !lx_set_added(recognizer, entries, 3, added, sizeof added);
    lx_result result;
    for (int round = 0; round < (lx_has_sentences(image) ? 3 : 1); round++) {
        size_t count = SAMPLES;
        for (const int16_t *samples = audio; lx_listen(recognizer, &samples, &count, &result);) {
            read_result(recognizer, &result);
        }
    }
    uint8_t *menu = malloc((image->word_count + 7) / 8);
    memset(menu, 0x35, (image->word_count + 7) / 8);
    lx_set_enabled(recognizer, image->size / 8 % 2 ? menu : NULL);
    lx_finish(recognizer, &result);
    lx_feed(recognizer, audio, SAMPLES);
    lx_finish(recognizer, &result);
    read_result(recognizer, &result);
    lx_match matches[3];
    for (size_t i = lx_nbest(recognizer, matches, 3); i-- > 0;) {
        const char *word = lx_word(image, matches[i].index);
        CHECK(word ? strlen(word) < image->size : has_added);
    }
    free(menu);
    free(memory);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    lx_header *header = malloc(size + 1);
    CHECK(header);
    memcpy(header, data, size);
    /* With the checksum set right, the fuzzer gets to everything behind it. */
    if (size >= sizeof *header && header->size >= sizeof *header && header->size <= size) {
        header->checksum = lx_crc32(0, header + 1, header->size - sizeof *header);
    }
    lx_image image;
    if (lx_image_open(&image, header, size) == 0) {
        make_audio();
        exercise_spotter(&image, size / 4 % 2, LX_SPOT_FRAMES);
        exercise_spotter(&image, !(size / 4 % 2), LX_SPOT_SEGMENTS);
        exercise(&image, LX_SEARCH_DIRECT);
        exercise(&image, LX_SEARCH_TWO_PASS);
        exercise(&image, LX_SEARCH_GROUPS);
    }
    free(header);
    return 0;
}
