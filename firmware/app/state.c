#include "state.h"
#include "audio.h"
#include "monitor.h"

static int16_t recognizer_memory[BOARD_RECOGNIZER_BYTES / sizeof(int16_t)];

/* Where the flash is slow, the queue gets a second at most and the model's weights the rest. */
#ifdef BOARD_SLOW_FLASH
#define MOST_LENT_BYTES (32u * 1024)
#else
#define MOST_LENT_BYTES sizeof recognizer_memory
#endif

/* A second pass does all its work when the utterance is over, which outlasts the audio queue. So
 * the queue gets memory that such a recogniser leaves. Returns the bytes that are now in use. */
static size_t lend_spare_memory(const app_state *app)
{
    const lx_config direct = {.search = LX_SEARCH_DIRECT};
    const size_t needed = app->image_status == STATUS_OK ? lx_memory_size(&app->image, NULL) : 0;
    const size_t kept = needed < sizeof recognizer_memory ? needed : sizeof recognizer_memory;
    const bool lends = needed > 0 && needed > lx_memory_size(&app->image, &direct);
    const size_t spare = lends ? sizeof recognizer_memory - kept : 0;
    const size_t lent = (spare < MOST_LENT_BYTES ? spare : MOST_LENT_BYTES) / sizeof(int16_t);
    const size_t first = (kept + 1) / sizeof(int16_t);
    audio_borrow(recognizer_memory + first, lent);
    return (first + lent) * sizeof(int16_t);
}

static void cache_weights(const app_state *app, size_t used)
{
#ifdef BOARD_SLOW_FLASH
    if (app->recognizer) {
        lx_cache_weights(app->recognizer, (uint8_t *)recognizer_memory + used,
                         sizeof recognizer_memory - used);
    }
#else
    (void)app;
    (void)used;
#endif
}

void state_restart(app_state *app)
{
    app->recognizer = NULL;
    app->in_clip = app->sends_events = app->is_recording = false;
    app->is_fresh = true;
    app->latest.status = LX_SILENCE;
    app->threshold = IMAGE_THRESHOLD;
#ifdef APP_SPOTTING
    app->spotter = NULL;
#endif
    if (HAS_MONITOR) {
        monitor_record(NULL, 0);
    }
    const size_t used = lend_spare_memory(app);
    if (app->image_status == STATUS_OK &&
        lx_init(&app->recognizer, &app->image, NULL, recognizer_memory, sizeof recognizer_memory)) {
        app->image_status = STATUS_NO_RAM;
    }
    cache_weights(app, used);
}

uint32_t state_start_recording(app_state *app, uint32_t samples)
{
    const uint32_t room = sizeof recognizer_memory / sizeof(int16_t);
    const uint32_t count = samples < room ? samples : room;
    state_restart(app);
    if (count > 0) {
        audio_borrow(NULL, 0);
        app->in_clip = app->is_recording = true;
        monitor_record(recognizer_memory, count);
    }
    return count;
}

void state_apply_threshold(const app_state *app)
{
    if (app->recognizer && app->threshold != IMAGE_THRESHOLD) {
        lx_set_threshold(app->recognizer, (uint16_t)app->threshold);
    }
}

status state_wake(const app_state *app, uint32_t milliseconds)
{
    if (!app->recognizer || app->in_clip) {
        return app->recognizer ? STATUS_OUT_OF_ORDER : app->image_status;
    }
    lx_wake(app->recognizer, milliseconds);
    return STATUS_OK;
}

void state_mute(app_state *app, bool is_muted)
{
    app->is_muted = is_muted;
    if (app->recognizer && !app->in_clip) {
        lx_mute(app->recognizer, is_muted);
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
