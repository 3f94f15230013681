#include "sentence.h"

typedef struct {
    byte_sink *sink;
    void *context;
} writer;

static void write_char(writer out, uint32_t character)
{
    out.sink(out.context, (uint8_t)character);
}

static void write_plain(writer out, const char *text)
{
    for (; *text; text++) {
        write_char(out, (uint8_t)*text);
    }
}

static void write_quoted(writer out, const char *text)
{
    write_char(out, '"');
    for (const uint8_t *byte = (const uint8_t *)text; *byte; byte++) {
        if (*byte < ' ' || *byte == '"' || *byte == '\\') {
            write_plain(out, "\\u00");
            write_char(out, '0' + (*byte >> 4u));
            write_char(out, (uint8_t)"0123456789abcdef"[*byte & 15]);
        } else {
            write_char(out, *byte);
        }
    }
    write_char(out, '"');
}

static uint32_t size_of(int32_t number)
{
    return number < 0 ? 0 - (uint32_t)number : (uint32_t)number;
}

void sentence_write_number(const lx_slot *slot, byte_sink *sink, void *context)
{
    const writer out = {sink, context};
    const uint32_t whole = size_of(slot->number);
    uint32_t place = 1, rest = size_of(slot->millionths) % 1000000;
    write_plain(out, slot->number < 0 || slot->millionths < 0 ? "-" : "");
    while (whole / place >= 10) {
        place *= 10;
    }
    for (; place > 0; place /= 10) {
        write_char(out, '0' + whole / place % 10);
    }
    write_plain(out, rest ? "." : "");
    for (place = 100000; rest > 0; rest %= place, place /= 10) {
        write_char(out, '0' + rest / place);
    }
}

void sentence_write(const lx_sentence *sentence, byte_sink *sink, void *context)
{
    const writer out = {sink, context};
    write_plain(out, "{\"word\":");
    write_quoted(out, sentence->words);
    if (sentence->intent) {
        write_plain(out, ",\"intent\":");
        write_quoted(out, sentence->intent);
        write_plain(out, ",\"slots\":{");
        for (size_t i = 0; i < sentence->slot_count; i++) {
            const lx_slot *slot = &sentence->slots[i];
            write_plain(out, i > 0 ? "," : "");
            write_quoted(out, slot->name);
            write_char(out, ':');
            if (slot->kind == LX_SLOT_NUMBER) {
                sentence_write_number(slot, sink, context);
            } else {
                (slot->kind == LX_SLOT_TEXT ? write_quoted : write_plain)(out, slot->text);
            }
        }
        write_char(out, '}');
    }
    write_char(out, '}');
}
