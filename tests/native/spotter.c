/* The spotter's contract. Arguments: an image of the example list, raw samples of "kitchen", and
 * the most active states. */
#include <string.h>

#include "check.h"
#include "lessico.h"

static lx_image image;
static int16_t *clip;
static size_t clip_length;

static void refusals(void)
{
    static uint8_t memory[1 << 16];
    const lx_spot_config bad[] = {
        {.threshold = 1001}, {.max_active = 3}, {.method = (lx_spot_method)2}};
    lx_spotter *spotter;
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        CHECK(lx_spotter_memory_size(&image, &bad[i]) == 0);
        CHECK(lx_spotter_init(&spotter, &image, &bad[i], memory, sizeof memory) == LX_ERR_ARGUMENT);
        CHECK(!spotter);
    }
    CHECK(lx_spotter_init(&spotter, &image, NULL, memory, sizeof memory) == LX_ERR_ARGUMENT);
    CHECK(lx_spotter_init(&spotter, &image, bad, memory, 10) == LX_ERR_MEMORY);
}

/* In exactly the memory that it asks for, unaligned and full of rubbish. */
static void finds_each_kitchen(lx_spot_config config, const uint8_t *menu)
{
    const size_t size = lx_spotter_memory_size(&image, &config);
    char *memory = malloc(size + 3);
    lx_spotter *spotter;
    CHECK(size > 0 && memory);
    memset(memory, 0xA5, size + 3);
    CHECK(lx_spotter_init(&spotter, &image, &config, memory + 3, size - 1) == LX_ERR_MEMORY);
    CHECK(lx_spotter_init(&spotter, &image, &config, memory + 3, size) == 0);
    if (menu) {
        lx_spotter_set_enabled(spotter, menu);
    }

    lx_result word;
    uint32_t found = 0, end_ms = 0;
    for (int round = 0; round <= 5; round++) {
        const int16_t *samples = clip;
        size_t count = clip_length;
        while (round < 5 ? lx_spot(spotter, &samples, &count, &word)
                         : lx_spot_finish(spotter, &word)) {
            CHECK(word.status == LX_WORD && strcmp(word.word, "kitchen") == 0 && word.index == 2);
            CHECK(end_ms <= word.start_ms && word.start_ms < word.end_ms);
            end_ms = word.end_ms;
            found++;
        }
    }
    CHECK(found == 5 && !lx_spot_finish(spotter, &word));
    free(memory);
}

int main(int count, char **arguments)
{
    CHECK(count == 4);
    size_t size;
    uint8_t *data = read_file(arguments[1], &size);
    clip = read_file(arguments[2], &clip_length);
    clip_length /= sizeof *clip;
    CHECK(lx_image_open(&image, data, size) == 0);
    refusals();
    for (unsigned kind = 0; kind < 4; kind++) {
        const lx_spot_config config = {kind & 1, 500, (lx_spot_method)(kind >> 1 & 1),
                                       (uint16_t)atoi(arguments[3])};
        const uint8_t kitchen_alone[] = {0x04, 0x00}, nearly_all[] = {0xFE, 0xFF};
        finds_each_kitchen(config, NULL);
        finds_each_kitchen(config, kitchen_alone);
        finds_each_kitchen(config, nearly_all);
    }
    free(data);
    free(clip);
    return 0;
}
