#include <string.h>

#include "board.h"
#include "module_lines.h"
#include "sentence.h"

#ifdef BOARD_VOICE_MODULE

#define LARGEST_NUMBER 99999999u
#define BYTES_PER_CALL 64 /* so that a babbling line cannot starve the microphone */
#define CHECKSUM_BYTES 2
#define LINE_END_BYTES 2

static module_request request;
static struct {
    size_t letters;
    bool has_begun, after_space, is_bad;
} reading;

static bool take_letter(uint8_t letter)
{
    if (reading.after_space || request.number_count || reading.letters == sizeof request.word - 1) {
        return false;
    }
    request.word[reading.letters++] = (char)letter;
    request.word[reading.letters] = '\0';
    return true;
}

static bool take_digit(uint32_t digit)
{
    if (reading.after_space && request.number_count < MAX_NUMBERS) {
        request.numbers[request.number_count++] = digit;
        return true;
    }
    if (reading.after_space || request.number_count == 0 ||
        request.numbers[request.number_count - 1] > LARGEST_NUMBER / 10) {
        return false;
    }
    request.numbers[request.number_count - 1] =
        request.numbers[request.number_count - 1] * 10 + digit;
    return true;
}

static void take(uint8_t byte)
{
    const uint8_t lower_case = byte | 0x20;
    if (byte == ' ' || byte == '\t' || byte == ',') {
        reading.after_space = reading.has_begun;
        return;
    }
    if (!reading.has_begun) {
        request.word[0] = '\0';
        request.number_count = 0;
    }
    const bool fits = byte >= '0' && byte <= '9'
                          ? take_digit(byte - (uint32_t)'0')
                          : lower_case >= 'a' && lower_case <= 'z' && take_letter(lower_case);
    reading.is_bad |= !fits;
    reading.has_begun = true;
    reading.after_space = false;
}

const module_request *line_receive(void)
{
    int byte;
    for (size_t count = 0; count < BYTES_PER_CALL && (byte = board_uart_read()) >= 0; count++) {
        if (byte != '\r' && byte != '\n') {
            take((uint8_t)byte);
        } else if (reading.has_begun) {
            request.word[0] = reading.is_bad ? '\0' : request.word[0];
            memset(&reading, 0, sizeof reading);
            return &request;
        }
    }
    return NULL;
}

void line_send(const char *text)
{
    if (strlen(text) + LINE_END_BYTES <= board_uart_room()) {
        for (; *text; text++) {
            board_uart_write((uint8_t)*text);
        }
        board_uart_write('\r');
        board_uart_write('\n');
    }
}

/* A line is gone through twice: to measure it, and then to send it. */
typedef struct {
    bool sends;
    size_t length;
    uint8_t sum;
} line_writer;

static void put(void *context, uint8_t byte)
{
    line_writer *line = context;
    line->length++;
    line->sum = (uint8_t)(line->sum + byte);
    if (line->sends) {
        board_uart_write(byte);
    }
}

/* A user's text must not end its field: control characters, and `reserved`, become spaces. */
static void put_text(line_writer *line, const char *text, char reserved)
{
    for (; *text; text++) {
        put(line, (uint8_t)*text < ' ' || *text == reserved ? ' ' : (uint8_t)*text);
    }
}

static void put_heard(line_writer *line, int32_t id, const char *words, const lx_sentence *sentence)
{
    put_text(line, "heard", 0);
    put(line, '\t');
    sentence_write_number(&(lx_slot){.number = id}, put, line);
    put(line, '\t');
    put_text(line, words, 0);
    put(line, '\t');
    for (size_t i = 0; sentence && i < sentence->slot_count; i++) {
        const lx_slot *slot = &sentence->slots[i];
        put_text(line, slot->name, '=');
        put(line, '=');
        if (slot->kind == LX_SLOT_NUMBER) {
            sentence_write_number(slot, put, line);
        } else {
            put_text(line, slot->text, 0);
        }
        put(line, '\t');
    }
}

void line_send_heard(int32_t id, const char *words, const lx_sentence *sentence)
{
    static const char hex[] = "0123456789ABCDEF";
    line_writer measured = {.sends = false}, sent = {.sends = true};
    put_heard(&measured, id, words, sentence);
    if (measured.length + CHECKSUM_BYTES + LINE_END_BYTES > board_uart_room()) {
        line_send("lost");
        return;
    }
    put_heard(&sent, id, words, sentence);
    line_send((const char[]){hex[sent.sum >> 4], hex[sent.sum & 15], '\0'});
}

#endif
