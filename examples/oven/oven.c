/* The dialogue: a wake phrase, a confirmation, follow-ups, and a push-to-talk button.
 *
 *     "computer"  "on"   "Heat the oven to 180 degrees? ..."   "yes"
 *     "computer"  "up"   "up"   "down"                         with no second wake phrase
 *     the button  "off"                                        with none at all */
#include "oven.h"

extern const uint32_t lessico_image[]; /* from `lessico build oven.txt --wake computer` */
extern const size_t lessico_image_size;

enum {
    ON,
    OFF,
    UP,
    DOWN,
    YES,
    NO
}; /* the order of oven.txt */
enum {
    ANSWER_MS = 4000,
    FOLLOW_UP_MS = 3000,
    BUTTON_MS = 5000
};
enum {
    LOWEST = 50,
    FIRST = 180,
    HIGHEST = 250,
    STEP = 10
}; /* degrees Celsius */

/* Menus, with a bit for each entry. "Off" works even in the middle of a question. */
static const uint8_t COMMANDS[] = {1 << ON | 1 << OFF | 1 << UP | 1 << DOWN};
static const uint8_t ANSWERS[] = {1 << YES | 1 << NO | 1 << OFF};

static uint8_t memory[48 * 1024];
static lx_image image;
static lx_recognizer *recognizer;
static bool is_asking;
static int celsius; /* 0 while the oven is off */

/* With 0 milliseconds, the next entry needs the wake phrase. */
static void listen_for(const uint8_t *menu, uint32_t milliseconds)
{
    is_asking = menu == ANSWERS;
    lx_set_enabled(recognizer, menu);
    lx_wake(recognizer, milliseconds);
}

/* Muted, the oven does not hear its own prompt, and the prompt uses none of the time to answer. */
static void say(const char *prompt)
{
    speaker_say(prompt);
    lx_mute(recognizer, true);
}

static void heat(int wanted)
{
    celsius = wanted;
    heater_set(celsius);
}

static void obey(uint32_t entry)
{
    int stepped = celsius + (entry == UP ? STEP : -STEP);
    switch (entry) {
    case ON:
        say("Heat the oven to 180 degrees? Say yes or no.");
        listen_for(ANSWERS, ANSWER_MS);
        break;
    case YES:
        heat(FIRST);
        listen_for(COMMANDS, FOLLOW_UP_MS);
        break;
    case UP:
    case DOWN:
        if (celsius && stepped >= LOWEST && stepped <= HIGHEST) {
            heat(stepped);
        }
        listen_for(COMMANDS, FOLLOW_UP_MS);
        break;
    case OFF:
        heat(0);
        listen_for(COMMANDS, 0);
        break;
    default:
        say("Cancelled.");
        listen_for(COMMANDS, 0);
    }
}

int oven_start(void)
{
    int error = lx_image_open(&image, lessico_image, lessico_image_size);
    if (!error) {
        error = lx_init(&recognizer, &image, NULL, memory, sizeof memory);
    }
    if (!error) {
        listen_for(COMMANDS, 0);
    }
    return error;
}

void oven_hear(const int16_t *samples, size_t count)
{
    lx_mute(recognizer, speaker_is_busy());
    for (lx_result result; lx_listen(recognizer, &samples, &count, &result);) {
        if (result.status == LX_WORD) {
            obey(result.index);
        } else if (result.status == LX_SILENCE && is_asking) {
            obey(NO); /* the time ran out, and a later "yes" must not find the question open */
        }
    }
}

void oven_button_pressed(void)
{
    listen_for(COMMANDS, BUTTON_MS);
}
