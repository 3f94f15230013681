#include "state.h"

static uint8_t recognizer_memory[BOARD_RECOGNIZER_BYTES];

void state_restart(app_state *app)
{
    app->recognizer = NULL;
    app->in_clip = app->sends_events = false;
#ifdef APP_SPOTTING
    app->spotter = NULL;
#endif
    if (app->image_status == STATUS_OK &&
        lx_init(&app->recognizer, &app->image, NULL, recognizer_memory, sizeof recognizer_memory)) {
        app->image_status = STATUS_NO_RAM;
    }
}

#ifdef APP_SPOTTING
int state_start_spotter(app_state *app, const lx_spot_config *config)
{
    return lx_spotter_init(&app->spotter, &app->image, config, recognizer_memory,
                           sizeof recognizer_memory);
}
#endif
