/* What the main loop and the host's commands share. */
#ifndef STATE_H
#define STATE_H

#include "lessico.h"
#include "status.h"

#define IMAGE_THRESHOLD UINT32_MAX

#ifdef LX_LISTS_ONLY
#define HAS_SENTENCES false
#else
#define HAS_SENTENCES true
#endif

typedef struct {
    lx_image image;
    status image_status;
    lx_recognizer *recognizer; /* null unless image_status is STATUS_OK */
#ifdef APP_SPOTTING
    lx_spotter *spotter; /* while there is one, it has the recogniser's memory */
#endif
    bool has_microphone;
    bool is_fresh;           /* the application has not been told of the latest restart */
    bool in_clip;            /* the host is sending audio, and the microphone waits */
    bool is_recording;       /* as in a clip, and the recording has the recogniser's memory */
    uint32_t waited_samples; /* since the last sign of the host */
    bool sends_events;       /* results go out as frames, and not as text */
    bool is_muted;           /* by the host or on the UART; it outlasts restarts */
    uint32_t threshold;      /* the host's, or IMAGE_THRESHOLD */
    uint16_t events;
    lx_result latest; /* that the host has been told of, and may ask more about */
} app_state;

/* Sets up the recogniser afresh, with the image's own settings. */
void state_restart(app_state *app);

/* Records in the recogniser's memory, until the next restart. Returns how many samples fit. */
uint32_t state_start_recording(app_state *app, uint32_t samples);

/* Gives the recogniser the host's threshold, if there is one. */
void state_apply_threshold(const app_state *app);

/* As lx_wake. It fails if there is no image, or while the host has the recogniser. */
status state_wake(const app_state *app, uint32_t milliseconds);

void state_mute(app_state *app, bool is_muted);

#ifdef APP_SPOTTING
/* Puts a spotter in the recogniser's place, until the next restart. Returns 0 or an lx_error. */
int state_start_spotter(app_state *app, const lx_spot_config *config);
#endif

#endif
