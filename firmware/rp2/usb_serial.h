/* The middle layer of the USB serial port: bytes, over the two data pipes of usb.h. */
#ifndef USB_SERIAL_H
#define USB_SERIAL_H

#include "usb.h"

bool serial_has_input(void);

/* These are called from the interrupt. */
void serial_restart(usb_pipe pipe);
void serial_set_open(bool open);
void serial_set_suspended(bool suspended);
void serial_on_packet(usb_pipe pipe);

#endif
