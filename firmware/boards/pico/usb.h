/* A USB serial port (CDC ACM) in three layers: packets, the host's requests, and bytes. */
#ifndef USB_H
#define USB_H

#include <stddef.h>

#include "rp2040.h"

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

/* usb.c: packets. A pipe takes one at a time. */
bool usb_start(void);
void usb_set_address(uint32_t address);
void usb_restart_pipe(usb_pipe pipe); /* forgets its packet, and counts from DATA0 again */
void usb_send(usb_pipe pipe, const uint8_t *bytes, size_t size);
void usb_expect(usb_pipe pipe);
size_t usb_take(usb_pipe pipe, uint8_t bytes[USB_PACKET_BYTES]);
void usb_refuse_request(void);
void on_usb_interrupt(void);

/* usb_requests.c, from the interrupt. */
void requests_on_bus_reset(void);
void requests_on_setup(usb_setup setup);
void requests_on_packet(usb_pipe pipe);

/* serial.c. All but the last are called from the interrupt. */
void serial_restart(usb_pipe pipe);
void serial_set_open(bool open);
void serial_on_packet(usb_pipe pipe);
bool serial_has_input(void);

#endif
