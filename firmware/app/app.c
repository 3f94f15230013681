#include "app.h"
#include "audio.h"
#include "board.h"
#include "commands.h"
#include "led.h"
#include "module.h"
#include "monitor.h"
#include "sentence.h"
#include "state.h"
#include "store.h"

/* A host that sends a clip or listens, and has been quiet for this long, has gone away. */
#define HOST_TIMEOUT_SAMPLES (15u * LX_SAMPLE_RATE)

static app_state state;
static frame_reader reader;

__attribute__((weak)) void app_on_start(void)
{
}

__attribute__((weak)) void app_on_reset(lx_recognizer *recognizer, const lx_image *image)
{
    (void)recognizer;
    (void)image;
}

__attribute__((weak)) void app_on_result(lx_recognizer *recognizer, const lx_result *result)
{
    (void)recognizer;
    (void)result;
}

__attribute__((weak)) void app_on_wake(lx_recognizer *recognizer, const lx_result *phrase)
{
    (void)recognizer;
    (void)phrase;
}

__attribute__((weak)) void app_on_give_up(lx_recognizer *recognizer)
{
    (void)recognizer;
}

static void print_byte(void *context, uint8_t byte)
{
    (void)context;
    board_serial_write(byte);
}

static void print_line(const char *text)
{
    for (; *text; text++) {
        board_serial_write((uint8_t)*text);
    }
    board_serial_write('\r');
    board_serial_write('\n');
}

/* No entry of a word list starts with '#', so these lines cannot be taken for words. */
static const char *greeting(void)
{
    switch (state.image_status) {
    case STATUS_OK:
        if (!HAS_MONITOR || !state.has_microphone) {
            return "# lessico: ready, no microphone";
        }
        if (monitor_microphone_is_dead()) {
            return "# lessico: the microphone gives nothing; check its wires with `lessico "
                   "monitor`";
        }
        return state.is_muted ? "# lessico: muted" : "# lessico: listening";
    case STATUS_NO_IMAGE:
        return "# lessico: no image; waiting for `lessico flash`";
    case STATUS_NO_RAM:
        return "# lessico: the image needs too much RAM; waiting for `lessico flash`";
    case STATUS_NEWER_IMAGE:
        return "# lessico: the image needs newer firmware; waiting for `lessico flash`";
    default:
        return "# lessico: the image is damaged; waiting for `lessico flash`";
    }
}

void app_start(void)
{
    board_init();
    print_line("# lessico: starting"); /* checking a large image takes a while */
    app_on_start();
    state = (app_state){.image_status = STATUS_NO_IMAGE};
    state.image_status = store_find(&state.image);
    /* A flash chip that is read too fast looks damaged, or empty. */
    while ((state.image_status == STATUS_DAMAGED_IMAGE || state.image_status == STATUS_NO_IMAGE) &&
           board_flash_slow_down()) {
        state.image_status = store_find(&state.image);
    }
    state_restart(&state);
    state.has_microphone = board_microphone_start();
    if (HAS_MONITOR) {
        monitor_start();
        led_start();
    }
    print_line(greeting());
}

static void print_result(const lx_result *result)
{
    const lx_sentence *sentence = HAS_SENTENCES ? lx_nearest_sentence(state.recognizer) : NULL;
    if (sentence && result->status == LX_WORD) {
        sentence_write(sentence, print_byte, NULL);
        print_line("");
    } else if (HAS_SENTENCES && (result->status == LX_WAKE || result->status == LX_SILENCE)) {
        print_line(result->status == LX_WAKE ? "# awake" : "# asleep");
    } else {
        print_line(result->word ? result->word : "# unknown");
    }
}

static void report(const lx_result *result)
{
    /* A host that sets a threshold is making a trial, which must not open a door. */
    if (IS_VOICE_MODULE && state.threshold == IMAGE_THRESHOLD) {
        module_on_result(&state, result);
    }
    if (state.sends_events) {
        commands_send_event(&state, result);
    } else {
        print_result(result);
    }
    if (HAS_MONITOR && result->word) {
        led_acknowledge();
    }
    if (HAS_SENTENCES && result->status == LX_WAKE) {
        app_on_wake(state.recognizer, result);
    } else if (HAS_SENTENCES && result->status == LX_SILENCE) {
        app_on_give_up(state.recognizer);
    } else {
        app_on_result(state.recognizer, result);
    }
}

/* A clip is heard with the image's own settings, so the application's turn comes after it. */
static void announce_reset(void)
{
    if (!state.is_fresh || state.in_clip || !state.recognizer) {
        return;
    }
    state.is_fresh = false;
    app_on_reset(state.recognizer, &state.image);
    state_apply_threshold(&state);
    if (HAS_MONITOR && state.is_muted) {
        state_mute(&state, true);
    }
}

static void wait_for_host(size_t samples)
{
    state.waited_samples += (uint32_t)samples;
    if (state.waited_samples <= HOST_TIMEOUT_SAMPLES) {
        return;
    }
    state.sends_events = false;
    /* Only if there is something to undo: a restart loses the menu, and any word under way. */
    if (state.in_clip || state.threshold != IMAGE_THRESHOLD) {
        state_restart(&state);
    }
}

static bool poll_microphone(void)
{
    const int16_t *samples;
    const size_t waiting = audio_peek(&samples);
    size_t left = waiting;
    lx_result result;
    if (HAS_MONITOR) {
        monitor_add_audio(samples, waiting);
    }
    if (state.in_clip || state.sends_events) {
        wait_for_host(waiting);
    }
    announce_reset();
    if (!state.in_clip && state.recognizer && waiting > 0) {
        while (lx_listen(state.recognizer, &samples, &left, &result)) {
            report(&result);
        }
    }
    audio_drop(waiting);
    return waiting > 0;
}

static bool poll_serial(void)
{
    /* At most a frame's worth, so that a babbling line cannot starve the microphone. */
    for (size_t count = 0; count < 2 * sizeof(frame); count++) {
        const int byte = board_serial_read();
        if (byte < 0) {
            return count > 0;
        }
        if (frame_receive(&reader, (uint8_t)byte)) {
            commands_serve(&state, &reader);
            break;
        }
    }
    return true;
}

bool app_poll(void)
{
    const bool had_bytes = poll_serial();
    if (board_serial_was_opened()) {
        print_line(greeting());
    }
    if (IS_VOICE_MODULE) {
        module_poll(&state);
    }
    const uint32_t since = HAS_MONITOR ? board_microseconds() : 0;
    const bool had_audio = poll_microphone();
    if (HAS_MONITOR && had_audio) {
        monitor_add_work(since);
    }
    if (HAS_MONITOR) {
        led_update(state.recognizer != NULL, !monitor_microphone_is_dead());
    }
    return had_audio || had_bytes;
}
