/* The top layer of the USB serial port: it answers the host's requests, and drives the two below.
 */
#ifndef USB_REQUESTS_H
#define USB_REQUESTS_H

void on_usb_interrupt(void);

#endif
