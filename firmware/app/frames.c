#include <string.h>

#include "board.h"
#include "crc32.h"
#include "frames.h"

#define END            0xC0
#define ESCAPE         0xDB
#define ESCAPED_END    0xDC
#define ESCAPED_ESCAPE 0xDD

static bool complete(frame_reader *reader, size_t size)
{
    if (size < sizeof(frame_header) + sizeof reader->checksum || size > sizeof(frame)) {
        return false;
    }
    size -= sizeof reader->checksum;
    memcpy(&reader->checksum, (const uint8_t *)&reader->frame + size, sizeof reader->checksum);
    reader->payload_size = size - sizeof(frame_header);
    return crc32_of(0, &reader->frame, size) == reader->checksum;
}

bool frame_receive(frame_reader *reader, uint8_t byte)
{
    const bool escaped = reader->escaped;
    reader->escaped = byte == ESCAPE;
    if (byte == END) {
        const size_t size = reader->received;
        reader->received = 0;
        return complete(reader, size);
    }
    if (byte != ESCAPE && reader->received <= sizeof(frame)) {
        if (reader->received < sizeof(frame)) {
            const uint8_t unescaped = byte == ESCAPED_END ? END : ESCAPE;
            ((uint8_t *)&reader->frame)[reader->received] = escaped ? unescaped : byte;
        }
        reader->received++; /* one past the size marks a frame that is too long */
    }
    return false;
}

static void send_escaped(const void *data, size_t size)
{
    for (const uint8_t *byte = data; size > 0; byte++, size--) {
        if (*byte == END || *byte == ESCAPE) {
            board_serial_write(ESCAPE);
            board_serial_write(*byte == END ? ESCAPED_END : ESCAPED_ESCAPE);
        } else {
            board_serial_write(*byte);
        }
    }
}

void frame_send(frame_header header, const void *payload, size_t size)
{
    const uint32_t checksum = crc32_of(crc32_of(0, &header, sizeof header), payload, size);
    board_serial_write(END); /* closes whatever noise came before */
    send_escaped(&header, sizeof header);
    send_escaped(payload, size);
    send_escaped(&checksum, sizeof checksum);
    board_serial_write(END);
}
