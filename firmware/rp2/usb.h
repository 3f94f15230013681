/* The lowest layer of the USB serial port (CDC ACM): packets. A pipe takes one at a time. */
#ifndef USB_H
#define USB_H

#include <stddef.h>

#include "rp2.h"

#define USB_PACKET_BYTES 64u

/* An endpoint and a direction, numbered as the controller does. IN is towards the host. */
typedef enum {
    CONTROL_IN = 0,
    CONTROL_OUT = 1,
    NOTICE_IN = 2, /* the class requires it; nothing is ever sent */
    DATA_IN = 4,
    DATA_OUT = 5,
    PIPES
} usb_pipe;

typedef struct {
    uint8_t type, request;
    uint16_t value, index, length;
} usb_setup;

/* What has happened on the bus. */
typedef struct {
    uint32_t finished; /* a bit for each pipe whose packet has gone or come */
    bool was_reset, was_suspended, has_resumed, has_setup;
} usb_events;

bool usb_start(void);
void usb_set_address(uint32_t address);
void usb_restart_pipe(usb_pipe pipe); /* forgets its packet, and counts from DATA0 again */
void usb_send(usb_pipe pipe, const uint8_t *bytes, size_t size);
void usb_expect(usb_pipe pipe);
size_t usb_take(usb_pipe pipe, uint8_t bytes[USB_PACKET_BYTES]);
void usb_refuse_request(void);

/* Takes back a packet that the host has not fetched. Only while the bus is suspended. */
void usb_withdraw(usb_pipe pipe);

/* From the interrupt. The second is for events that have a setup packet. */
usb_events usb_take_events(void);
usb_setup usb_take_setup(void);

#endif
