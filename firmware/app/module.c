#include <string.h>

#include "actions.h"
#include "board.h"
#include "module.h"
#include "module_lines.h"
#include "store.h"

#ifdef BOARD_VOICE_MODULE

#define DEFAULT_BAUD    9600u
#define LOWEST_BAUD     300u
#define HIGHEST_BAUD    115200u
#define DEFAULT_WAKE_MS 5000u

/* A menu only filters. The other entries are still listened for, so that one of them is not taken
 * for its nearest neighbour in the menu. */
static uint32_t menu[MAX_NUMBERS];
static size_t menu_length; /* 0 allows every entry */

static bool is_in_menu(int32_t id)
{
    for (size_t i = 0; i < menu_length; i++) {
        if (id != NO_ID && menu[i] == (uint32_t)id) {
            return true;
        }
    }
    return menu_length == 0;
}

static uint32_t baud_of(const app_state *app)
{
    size_t size = 0;
    const uint32_t *baud = app->recognizer ? lx_image_section(&app->image, "uart", &size) : NULL;
    const bool is_given = baud && size >= sizeof *baud;
    return is_given && *baud >= LOWEST_BAUD && *baud <= HIGHEST_BAUD ? *baud : DEFAULT_BAUD;
}

static void send_status(const app_state *app)
{
    line_send(""); /* ends whatever noise the other board has received */
    line_send(app->recognizer ? "ready" : "no image");
}

static void follow_image(const app_state *app)
{
    static uint32_t baud, checksum; /* of the image that was last seen */
    const uint32_t new_checksum = app->recognizer ? store_checksum(&app->image) : 0;
    if (baud != 0 && new_checksum == checksum) {
        return;
    }
    checksum = new_checksum;
    if (baud == 0 || (app->recognizer && baud != baud_of(app))) {
        baud = baud_of(app);
        board_uart_start(baud);
    }
    if (app->recognizer) {
        actions_claim_pins(&app->image);
    }
    send_status(app);
}

static bool obey(app_state *app, const module_request *request)
{
    const size_t count = request->number_count;
    if (strcmp(request->word, "menu") == 0) {
        memcpy(menu, request->numbers, count * sizeof *menu);
        menu_length = count;
        return true;
    }
    if (strcmp(request->word, "wake") == 0 && count <= 1) {
        return state_wake(app, count ? request->numbers[0] : DEFAULT_WAKE_MS) == STATUS_OK;
    }
    const bool mutes = strcmp(request->word, "mute") == 0;
    if ((mutes || strcmp(request->word, "unmute") == 0) && count == 0) {
        state_mute(app, mutes);
        return true;
    }
    return false;
}

void module_poll(app_state *app)
{
    follow_image(app);
    const module_request *request = line_receive();
    if (request && strcmp(request->word, "status") == 0) {
        send_status(app);
    } else if (request) {
        line_send(obey(app, request) ? "ok" : "error");
    }
}

void module_on_result(const app_state *app, const lx_result *result)
{
    if (result->status == LX_WAKE || result->status == LX_SILENCE) {
        line_send(result->status == LX_WAKE ? "awake" : "asleep");
        return;
    }
    const bool is_entry = result->status == LX_WORD;
    const int32_t id = is_entry ? actions_id(&app->image, app->recognizer, result) : NO_ID;
    if (is_entry && is_in_menu(id)) {
        actions_perform(&app->image, app->recognizer);
        line_send_heard(id, result->word, lx_nearest_sentence(app->recognizer));
        return;
    }
    line_send("unknown");
    size_t size;
    if (is_entry && lx_image_section(&app->image, "WAKE", &size)) {
        line_send("asleep"); /* to the recogniser that was an entry, which ends its attention */
    }
}

#endif
