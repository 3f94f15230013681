/* An application that says on the serial line when it is called. Its menu is entry 2 alone, and its
 * threshold is 0. */
#include "app.h"
#include "audio.h"
#include "board.h"

static bool has_started;

static void say(const char *line)
{
    for (; *line; line++) {
        board_serial_write((uint8_t)*line);
    }
}

void app_on_start(void)
{
    has_started = true;
    say("# hook: start\r\n");
}

void app_on_reset(lx_recognizer *recognizer, const lx_image *image)
{
    static const uint8_t menu[2] = {0x04};
    if (image->word_count <= 8 * sizeof menu && !lx_has_sentences(image)) {
        lx_set_enabled(recognizer, menu);
    }
    lx_set_threshold(recognizer, 0);
    say(has_started ? "# hook: reset\r\n" : "# hook: out of order\r\n");
}

void app_on_wake(lx_recognizer *recognizer, const lx_result *phrase)
{
    say(recognizer && phrase->word ? "# hook: wake\r\n" : "# hook: no phrase\r\n");
}

void app_on_give_up(lx_recognizer *recognizer)
{
    (void)recognizer;
    say("# hook: give up\r\n");
}

/* QEMU has no microphone. With the linker's --wrap, these two are one that hears silence. */
bool __wrap_board_microphone_start(void)
{
    return true;
}

void __wrap_board_idle(void)
{
    static const int16_t silence[BOARD_AUDIO_SAMPLES];
    audio_push(silence, BOARD_AUDIO_SAMPLES);
}
