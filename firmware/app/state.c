#include "state.h"
#include "audio.h"

static int16_t recognizer_memory[BOARD_RECOGNIZER_BYTES / sizeof(int16_t)];

/* A second pass does all its work when the utterance is over, which outlasts the audio queue. So
 * the queue gets the memory that such a recogniser leaves. */
static void lend_spare_memory(const app_state *app)
{
    const lx_config direct = {.search = LX_SEARCH_DIRECT};
    const size_t needed = app->image_status == STATUS_OK ? lx_memory_size(&app->image, NULL) : 0;
    const bool lends = needed > 0 && needed < sizeof recognizer_memory &&
                       needed > lx_memory_size(&app->image, &direct);
    const size_t kept = lends ? needed : sizeof recognizer_memory;
    audio_borrow(recognizer_memory + (kept + 1) / sizeof(int16_t),
                 (sizeof recognizer_memory - kept) / sizeof(int16_t));
}

void state_restart(app_state *app)
{
    app->recognizer = NULL;
    app->in_clip = app->sends_events = false;
    app->is_fresh = true;
    app->threshold = IMAGE_THRESHOLD;
#ifdef APP_SPOTTING
    app->spotter = NULL;
#endif
    lend_spare_memory(app);
    if (app->image_status == STATUS_OK &&
        lx_init(&app->recognizer, &app->image, NULL, recognizer_memory, sizeof recognizer_memory)) {
        app->image_status = STATUS_NO_RAM;
    }
}

void state_apply_threshold(const app_state *app)
{
    if (app->recognizer && app->threshold != IMAGE_THRESHOLD) {
        lx_set_threshold(app->recognizer, (uint16_t)app->threshold);
    }
}

#ifdef APP_SPOTTING
int state_start_spotter(app_state *app, const lx_spot_config *config)
{
    audio_borrow(NULL, 0);
    return lx_spotter_init(&app->spotter, &app->image, config, recognizer_memory,
                           sizeof recognizer_memory);
}
#endif
