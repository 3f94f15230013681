/* The C API's contract. Arguments: an image of the example list, and raw samples of "kitchen". */
#include <string.h>

#include "check.h"
#include "lx_recognizer.h"

static lx_image image;
static int16_t *clip;
static size_t clip_length;
static void *memory;

static lx_recognizer *fresh(const lx_config *config)
{
    const size_t size = lx_memory_size(&image, config);
    lx_recognizer *recognizer;
    free(memory);
    memory = malloc(size + 3);
    CHECK(size > 0 && memory);
    memset(memory, 0xA5, size + 3);
    CHECK(lx_init(&recognizer, &image, config, (char *)memory + 3, size - 1) == LX_ERR_MEMORY);
    CHECK(lx_init(&recognizer, &image, config, (char *)memory + 3, size) == 0);
    return recognizer;
}

static lx_result recognize(lx_recognizer *recognizer)
{
    lx_result result;
    CHECK(lx_feed(recognizer, clip, clip_length) == 0);
    lx_finish(recognizer, &result);
    return result;
}

static void opening(uint8_t *data, size_t size)
{
    CHECK(lx_image_open(&image, NULL, size) == LX_ERR_ARGUMENT);
    CHECK(lx_image_open(&image, data + 1, size - 1) == LX_ERR_ALIGNMENT);
    CHECK(lx_image_open(&image, data + 4, size - 4) == LX_ERR_NO_IMAGE);
    CHECK(lx_image_open(&image, data, size - 1) == LX_ERR_TRUNCATED);
    data[4] += LX_FORMAT_VERSION;
    CHECK(lx_image_open(&image, data, size) == LX_ERR_VERSION);
    data[4] -= LX_FORMAT_VERSION;
    data[size / 2] ^= 1;
    CHECK(lx_image_open(&image, data, size) == LX_ERR_CHECKSUM);
    CHECK(lx_memory_size(&image, NULL) == 0 && lx_word(&image, 0) == NULL);
    data[size / 2] ^= 1;
    CHECK(lx_image_open(&image, data, size) == 0);
    CHECK(strcmp(lx_word(&image, 2), "kitchen") == 0 && !lx_word(&image, image.word_count));
}

static void configuration(void)
{
    CHECK(lx_memory_size(&image, &(lx_config){.max_active = 15}) == 0);
    CHECK(lx_memory_size(&image, &(lx_config){.beam = 30001}) == 0);
    CHECK(lx_memory_size(&image, &(lx_config){.search = (lx_search_kind)9}) == 0);
    CHECK(lx_memory_size(&image, &(lx_config){LX_SEARCH_DIRECT, 102, 0}) ==
          lx_memory_size(&image, &(lx_config){LX_SEARCH_DIRECT, 100, 0}) + 48);
    lx_recognizer *recognizer = fresh(&(lx_config){.max_active = 16, .beam = 1});
    lx_match match;
    CHECK(lx_nbest(recognizer, &match, 1) == 0);
    CHECK(lx_set_threshold(recognizer, 1001) == LX_ERR_ARGUMENT);
    CHECK(lx_set_threshold(recognizer, 0) == 0 && recognize(recognizer).word);
}

static void results_and_menus(lx_search_kind search)
{
    lx_recognizer *recognizer = fresh(&(lx_config){.search = search});
    lx_result result;
    lx_finish(recognizer, &result);
    CHECK(result.status == LX_SILENCE && !result.word);
    result = recognize(recognizer);
    CHECK(result.status == LX_WORD && result.index == 2 && strcmp(result.word, "kitchen") == 0);

    uint8_t enabled[2] = {(uint8_t)~(1u << 2), 0xFF};
    lx_set_enabled(recognizer, enabled);
    CHECK(recognize(recognizer).status == LX_UNKNOWN);
    enabled[0] = enabled[1] = 0;
    lx_match match;
    CHECK(recognize(recognizer).status == LX_UNKNOWN && lx_nbest(recognizer, &match, 1) == 0);
    enabled[0] = 1u << 2;
    CHECK(recognize(recognizer).index == 2);
}

/* The word's times, in a stream whose clock is set to `clock` just before it. */
static lx_result heard_at(uint32_t clock)
{
    static const int16_t silence[LX_SAMPLE_RATE];
    lx_recognizer *recognizer = fresh(NULL);
    lx_result result = {.status = LX_SILENCE};
    const int16_t *parts[] = {silence, clip, silence};
    size_t counts[] = {LX_SAMPLE_RATE, clip_length, LX_SAMPLE_RATE}, heard = 0;
    for (size_t i = 0; i < 3; i++) {
        while (lx_listen(recognizer, &parts[i], &counts[i], &result)) {
            heard++;
        }
        recognizer->acoustics.clock = i == 0 ? clock : recognizer->acoustics.clock;
    }
    CHECK(heard == 1 && result.index == 2);
    return result;
}

/* Wherever the cache ends, scores are the same; and a damaged cache shows that it is read. */
static void cached_weights(void)
{
    lx_result result;
    lx_match expected, got;
    lx_recognizer *recognizer = fresh(NULL);
    recognize(recognizer);
    CHECK(lx_nbest(recognizer, &expected, 1) == 1);
    CHECK(lx_cache_weights(recognizer, NULL, 100) == 0);
    for (size_t size = 2; size < 1000000; size = size * 400 + 1) {
        uint8_t *cache = malloc(size + 1);
        CHECK(cache);
        const size_t cached = lx_cache_weights(recognizer, cache + 1, size);
        CHECK(cached <= size && (cached > 0) == (lx_is_neural(&recognizer->model) && size > 2));
        recognize(recognizer);
        CHECK(lx_nbest(recognizer, &got, 1) == 1 && got.score == expected.score);
        if (cached > 100000) {
            memset(cache, 0, size);
            result = recognize(recognizer);
            CHECK(result.status != LX_WORD);
        }
        CHECK(lx_cache_weights(recognizer, NULL, 0) == 0);
        free(cache);
    }
}

static void counters_wrap(void)
{
    const lx_result early = heard_at(100);
    const uint32_t in_the_word = 30, step_ms = 20;
    const uint32_t clocks[] = {UINT32_MAX / step_ms - in_the_word, UINT32_MAX - in_the_word};
    for (size_t i = 0; i < 2; i++) {
        const lx_result late = heard_at(clocks[i]);
        CHECK(late.end_ms < late.start_ms && late.confidence == early.confidence);
        CHECK(late.start_ms == early.start_ms + (clocks[i] - 100) * step_ms);
        CHECK(late.end_ms - late.start_ms == early.end_ms - early.start_ms);
    }
}

static void too_long(void)
{
    lx_recognizer *recognizer = fresh(NULL);
    lx_result result;
    CHECK(lx_feed(recognizer, clip, clip_length) == 0);
    recognizer->steps = LX_MAX_STEPS;
    CHECK(lx_feed(recognizer, clip, clip_length) == LX_ERR_TOO_LONG);
    lx_finish(recognizer, &result);
    CHECK(recognize(recognizer).index == 2);
}

/* Square waves at full scale, and the two rails, are the worst cases for the front end's sums. */
static void extreme_signals(void)
{
    static int16_t samples[1200];
    lx_recognizer *recognizer = fresh(NULL);
    for (size_t period = 1; period < 2000; period += 1 + period / 3) {
        for (size_t n = 0; n < 1200; n++) {
            samples[n] = n / period % 2 ? INT16_MAX : INT16_MIN;
        }
        CHECK(lx_feed(recognizer, samples, 1200) == 0);
    }
    lx_result result;
    lx_finish(recognizer, &result);
    CHECK(result.status != LX_WORD);
}

int main(int count, char **arguments)
{
    CHECK(count == 3);
    size_t size;
    uint8_t *data = read_file(arguments[1], &size);
    clip = read_file(arguments[2], &clip_length);
    clip_length /= sizeof *clip;
    opening(data, size);
    configuration();
    results_and_menus(LX_SEARCH_DIRECT);
    results_and_menus(LX_SEARCH_TWO_PASS);
    results_and_menus(LX_SEARCH_GROUPS);
    cached_weights();
    counters_wrap();
    too_long();
    extreme_signals();
    free(data);
    free(clip);
    free(memory);
    return 0;
}
