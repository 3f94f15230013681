/* How a request went. The numbers are part of the protocol. */
#ifndef STATUS_H
#define STATUS_H

typedef enum {
    STATUS_OK = 0,
    STATUS_BAD_VERSION = 1,
    STATUS_BAD_COMMAND = 2,
    STATUS_BAD_REQUEST = 3,
    STATUS_OUT_OF_ORDER = 4,
    STATUS_NO_IMAGE = 5,
    STATUS_DAMAGED_IMAGE = 6,
    STATUS_NEWER_IMAGE = 7,
    STATUS_NO_FLASH = 8,
    STATUS_NO_RAM = 9,
    STATUS_FLASH_FAULT = 10,
    STATUS_TOO_LONG = 11,
    STATUS_NO_MICROPHONE = 12,
    STATUS_NO_TABLES = 13
} status;

#endif
