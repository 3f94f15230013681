/* Frames on the serial line: SLIP around a header, a payload and a CRC-32. See docs/protocol.md. */
#ifndef FRAMES_H
#define FRAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PROTOCOL_VERSION 1

typedef struct {
    uint8_t version, command;
    uint16_t sequence;
} frame_header;

typedef struct {
    frame_header header;
    union {
        uint32_t words[BOARD_MAX_PAYLOAD / 4 + 1]; /* with room for the CRC */
        int16_t samples[BOARD_MAX_PAYLOAD / 2];
    } payload;
} frame;

typedef struct {
    frame frame;
    size_t payload_size; /* of the latest whole frame */
    uint32_t checksum;
    size_t received;
    bool escaped;
} frame_reader;

/* True when `byte` completes a frame whose checksum holds. Anything else is dropped. */
bool frame_receive(frame_reader *reader, uint8_t byte);

void frame_send(frame_header header, const void *payload, size_t size);

#endif
