/* The host's requests. Every field is a little-endian 32-bit word: see docs/protocol.md. */
#include <string.h>

#include "actions.h"
#include "audio.h"
#include "board.h"
#include "commands.h"
#include "monitor.h"
#include "sentence.h"
#include "store.h"

enum {
    HELLO = 1,
    START = 2,
    AUDIO = 3,
    FINISH = 4,
    SPELL = 5,
    LISTEN = 6,
    BEGIN = 7,
    WRITE = 8,
    COMMIT = 9,
    SPOT = 10,
    SPOT_AUDIO = 11,
    MONITOR = 16,
    RECORD = 17,
    RECORDED = 18,
    SENTENCE = 19,
    WAKE = 20,
    MUTE = 21,
    ACTIONS = 22,
    EVENT = 0x40,
    FROM_DEVICE = 0x80
};

#define QUOTED(text)      #text
#define TEXT_OF(macro)    QUOTED(macro)
#define BOARD_NAME        TEXT_OF(BOARD_ID)
#define MAX_NBEST         10
#define MAX_MESSAGE_WORDS (7 + 2 * MAX_NBEST)

typedef struct {
    uint32_t words[MAX_MESSAGE_WORDS];
    size_t size; /* bytes */
} message;

static void put(message *out, uint32_t word)
{
    out->words[out->size / 4] = word;
    out->size += 4;
}

/* The length of the whole, and then as much from `offset` on as fits. */
static status put_piece(message *out, const void *bytes, size_t length, size_t offset)
{
    if (!bytes || offset > length) {
        return STATUS_BAD_REQUEST;
    }
    put(out, (uint32_t)length);
    const size_t room = sizeof out->words - out->size;
    const size_t size = length - offset < room ? length - offset : room;
    memcpy((uint8_t *)out->words + out->size, (const uint8_t *)bytes + offset, size);
    out->size += size;
    return STATUS_OK;
}

static void put_result(message *out, app_state *app, const lx_result *result, uint32_t nbest)
{
    lx_match matches[MAX_NBEST];
    const uint32_t wanted = result->status == LX_WAKE ? 0 : nbest < MAX_NBEST ? nbest : MAX_NBEST;
    const size_t count = lx_nbest(app->recognizer, matches, wanted);
    app->latest = *result;
    put(out, (uint32_t)result->status);
    put(out, result->confidence);
    put(out, result->start_ms);
    put(out, result->end_ms);
    put(out, (uint32_t)count);
    for (size_t i = 0; i < count; i++) {
        put(out, matches[i].index);
        put(out, (uint32_t)matches[i].score);
    }
    put(out, lx_nearest_row(app->recognizer));
}

/* So that the host can refuse an image that needs one of them, before anything is erased. */
static uint32_t parts_left_out(void)
{
    uint32_t parts = HAS_SENTENCES ? 0 : 1;
#ifdef LX_NO_NEURAL
    parts |= 2;
#endif
#ifdef LX_NO_VQ
    parts |= 4;
#endif
#ifdef LX_NO_SECOND_PASS
    parts |= 8;
#endif
    return parts;
}

static status hello(const app_state *app, message *out)
{
    put(out, LX_FORMAT_VERSION);
    put(out, BOARD_MAX_PAYLOAD);
    put(out, board_flash_size());
    put(out, BOARD_RECOGNIZER_BYTES);
    put(out, app->has_microphone);
    put(out, (uint32_t)app->image_status);
    put(out, app->recognizer ? store_checksum(&app->image) : 0);
    put(out, app->recognizer ? app->image.word_count : 0);
    put(out, audio_overruns());
    put(out, board_stack_used());
    put_piece(out, BOARD_NAME, sizeof BOARD_NAME - 1, 0);
    out->size += (0 - out->size) % 4;
    put(out, HAS_SENTENCES && app->recognizer && lx_has_sentences(&app->image));
    put(out, IS_VOICE_MODULE ? board_pins() : 0);
    put(out, board_flash_kilobytes_per_second());
    put(out, parts_left_out());
    return STATUS_OK;
}

static status restart_with(app_state *app, uint32_t threshold)
{
    if (threshold > 1000 && threshold != IMAGE_THRESHOLD) {
        return STATUS_BAD_REQUEST;
    }
    state_restart(app);
    app->threshold = threshold;
    state_apply_threshold(app);
    return app->image_status;
}

static bool takes_clip(const app_state *app)
{
#ifdef APP_SPOTTING
    if (app->spotter) {
        return false;
    }
#endif
    return app->in_clip && !app->is_recording;
}

static status start(app_state *app, uint32_t threshold)
{
    const status outcome = restart_with(app, threshold);
    app->in_clip = outcome == STATUS_OK;
    return outcome;
}

static status audio(const app_state *app, const frame_reader *request)
{
    if (!takes_clip(app)) {
        return STATUS_OUT_OF_ORDER;
    }
    const int16_t *samples = request->frame.payload.samples;
    return lx_feed(app->recognizer, samples, request->payload_size / 2) ? STATUS_TOO_LONG
                                                                        : STATUS_OK;
}

static status finish(app_state *app, uint32_t nbest, message *out)
{
    if (!takes_clip(app)) {
        return STATUS_OUT_OF_ORDER;
    }
    lx_result result;
    lx_finish(app->recognizer, &result);
    put_result(out, app, &result, nbest);
    if (!HAS_SENTENCES || !lx_nearest_sentence(app->recognizer)) {
        state_restart(app); /* or else once the sentence has been read */
    }
    return STATUS_OK;
}

static status spell(const app_state *app, uint32_t index, uint32_t offset, message *out)
{
    const char *word = app->recognizer ? lx_word(&app->image, index) : NULL;
    return put_piece(out, word, word ? strlen(word) : 0, offset);
}

static status actions(const app_state *app, uint32_t offset, message *out)
{
    size_t size = 0;
    const void *section =
        app->recognizer ? lx_image_section(&app->image, ACTIONS_TAG, &size) : NULL;
    return section ? put_piece(out, section, size, offset) : put_piece(out, "", 0, offset);
}

/* Keeps as much of a text as fits in a reply, from `offset` on. */
typedef struct {
    message *out;
    uint32_t offset, length;
} window;

static void put_in_window(void *context, uint8_t byte)
{
    window *own = context;
    if (own->length++ >= own->offset && own->out->size < sizeof own->out->words) {
        ((uint8_t *)own->out->words)[own->out->size++] = byte;
    }
}

static status sentence(app_state *app, uint32_t start_ms, uint32_t offset, message *out)
{
    const lx_sentence phrase = {app->latest.word, NULL, NULL, 0};
    const lx_sentence *latest = app->recognizer ? lx_nearest_sentence(app->recognizer) : NULL;
    latest = app->latest.status == LX_WAKE ? &phrase : latest;
    window text = {out, offset, 0};
    put(out, 0);
    const size_t first = out->size;
    if (latest && app->latest.start_ms == start_ms) {
        sentence_write(latest, put_in_window, &text);
    }
    out->words[first / 4 - 1] = text.length;
    if (app->in_clip && offset + out->size - first >= text.length) {
        state_restart(app);
    }
    return STATUS_OK;
}

static status listen(app_state *app, uint32_t on, uint32_t threshold)
{
    if (!app->has_microphone) {
        return STATUS_NO_MICROPHONE;
    }
    /* The host repeats this now and then, and must not cut into a word by doing so. */
    if (on && app->sends_events && threshold == app->threshold) {
        return STATUS_OK;
    }
    const status outcome = restart_with(app, threshold);
    app->sends_events = on && outcome == STATUS_OK;
    app->events = 0;
    return outcome;
}

static status begin(app_state *app, const uint32_t *request)
{
    const uint32_t size = request[0], checksum = request[1], ram = request[2], format = request[3];
    if (format > LX_FORMAT_VERSION) {
        return STATUS_NEWER_IMAGE;
    }
    if (ram > BOARD_RECOGNIZER_BYTES) {
        return STATUS_NO_RAM;
    }
    const status outcome = store_begin(&app->image, size, checksum);
    if (outcome == STATUS_OK && !app->image.data) {
        app->image_status = STATUS_NO_IMAGE;
        state_restart(app);
    }
    return outcome;
}

static status commit(app_state *app)
{
    const status outcome = store_commit(&app->image);
    if (outcome == STATUS_OK) {
        app->image_status = STATUS_OK;
        state_restart(app);
    }
    return outcome;
}

static status monitor(message *out)
{
    const monitor_reading reading = monitor_read();
    put(out, reading.samples);
    put(out, (uint32_t)reading.lowest);
    put(out, (uint32_t)reading.highest);
    put(out, reading.clipped);
    put(out, audio_right_channel_was_live());
    put(out, reading.busy_microseconds);
    put(out, reading.microseconds);
    put(out, audio_overruns());
    return STATUS_OK;
}

static status recorded(const app_state *app, uint32_t first, message *out)
{
    const int16_t *samples;
    const size_t count = monitor_recorded(&samples);
    if (!app->is_recording) {
        return STATUS_OUT_OF_ORDER;
    }
    for (size_t i = first; i < count && out->size < sizeof out->words; i++) {
        memcpy((uint8_t *)out->words + out->size, &samples[i], sizeof *samples);
        out->size += sizeof *samples;
    }
    return STATUS_OK;
}

static status use_microphone(app_state *app, const frame_reader *request, message *out)
{
    const uint8_t command = request->frame.header.command;
    const uint32_t given = request->frame.payload.words[0];
    if (!HAS_MONITOR || !app->has_microphone) {
        return STATUS_NO_MICROPHONE;
    }
    if (command == MONITOR) {
        return monitor(out);
    }
    if (request->payload_size < 4) {
        return STATUS_BAD_REQUEST;
    }
    switch (command) {
    case RECORDED:
        return recorded(app, given, out);
    case WAKE:
        return state_wake(app, given);
    case MUTE:
        state_mute(app, given != 0);
        return STATUS_OK;
    default:
        put(out, state_start_recording(app, given));
        return STATUS_OK;
    }
}

#ifdef APP_SPOTTING
static status spot(app_state *app, const uint32_t *request)
{
    const uint32_t threshold = request[0], connected = request[1], method = request[2];
    if ((threshold > 1000 && threshold != LX_MODELS_THRESHOLD) || method > LX_SPOT_SEGMENTS) {
        return STATUS_BAD_REQUEST;
    }
    const status outcome = start(app, IMAGE_THRESHOLD);
    const lx_spot_config config = {connected != 0, (uint16_t)threshold, (lx_spot_method)method, 0};
    const int error = outcome == STATUS_OK ? state_start_spotter(app, &config) : 0;
    if (!error) {
        return outcome;
    }
    state_restart(app);
    return error == LX_ERR_MEMORY ? STATUS_NO_RAM : STATUS_NO_TABLES;
}

/* One word at most. The host sends again what was not taken, and ends with no samples. */
static status spot_audio(app_state *app, const frame_reader *request, message *out)
{
    if (!app->spotter) {
        return STATUS_OUT_OF_ORDER;
    }
    const int16_t *samples = request->frame.payload.samples;
    size_t left = request->payload_size / 2;
    const bool is_over = left == 0;
    lx_result word;
    const bool found = is_over ? lx_spot_finish(app->spotter, &word)
                               : lx_spot(app->spotter, &samples, &left, &word);
    put(out, (uint32_t)left);
    put(out, found);
    if (found) {
        put(out, word.index);
        put(out, word.confidence);
        put(out, word.start_ms);
        put(out, word.end_ms);
    } else if (is_over) {
        state_restart(app);
    }
    return STATUS_OK;
}
#endif

static status dispatch(app_state *app, const frame_reader *request, message *out)
{
    const uint32_t *words = request->frame.payload.words;
    const size_t size = request->payload_size;
    if (request->frame.header.version != PROTOCOL_VERSION) {
        return STATUS_BAD_VERSION;
    }
    switch (request->frame.header.command) {
    case HELLO:
        return hello(app, out);
    case START:
        return size >= 4 ? start(app, words[0]) : STATUS_BAD_REQUEST;
    case AUDIO:
        return size % 2 == 0 ? audio(app, request) : STATUS_BAD_REQUEST;
    case FINISH:
        return size >= 4 ? finish(app, words[0], out) : STATUS_BAD_REQUEST;
    case SPELL:
        return size >= 8 ? spell(app, words[0], words[1], out) : STATUS_BAD_REQUEST;
    case LISTEN:
        return size >= 8 ? listen(app, words[0], words[1]) : STATUS_BAD_REQUEST;
    case BEGIN:
        return size >= 16 ? begin(app, words) : STATUS_BAD_REQUEST;
    case WRITE:
        return size >= 4 && size % 4 == 0 ? store_write(words[0], words + 1, size / 4 - 1)
                                          : STATUS_BAD_REQUEST;
    case COMMIT:
        return commit(app);
    case SENTENCE:
        return !HAS_SENTENCES ? STATUS_BAD_COMMAND
               : size >= 8    ? sentence(app, words[0], words[1], out)
                              : STATUS_BAD_REQUEST;
    case ACTIONS:
        return size >= 4 ? actions(app, words[0], out) : STATUS_BAD_REQUEST;
    case MONITOR:
    case RECORD:
    case RECORDED:
    case WAKE:
    case MUTE:
        return use_microphone(app, request, out);
#ifdef APP_SPOTTING
    case SPOT:
        return size >= 12 ? spot(app, words) : STATUS_BAD_REQUEST;
    case SPOT_AUDIO:
        return size % 2 == 0 ? spot_audio(app, request, out) : STATUS_BAD_REQUEST;
#endif
    default:
        return STATUS_BAD_COMMAND;
    }
}

void commands_serve(app_state *app, const frame_reader *request)
{
    static message reply;
    static uint32_t replied_to;
    const frame_header header = request->frame.header;
    if (header.command & FROM_DEVICE) { /* our own, echoed by a terminal */
        return;
    }
    /* A request that comes again has lost its reply. It must not be carried out twice. */
    if (reply.size == 0 || request->checksum != replied_to || header.command == HELLO) {
        replied_to = request->checksum;
        reply.size = 4;
        reply.words[0] = (uint32_t)dispatch(app, request, &reply);
    }
    app->waited_samples = 0;
    frame_send((frame_header){PROTOCOL_VERSION, header.command | FROM_DEVICE, header.sequence},
               reply.words, reply.size);
}

void commands_send_event(app_state *app, const lx_result *result)
{
    message event = {.size = 0};
    put(&event, audio_overruns());
    put_result(&event, app, result, 1);
    frame_send((frame_header){PROTOCOL_VERSION, EVENT | FROM_DEVICE, app->events++}, event.words,
               event.size);
}
