#ifndef HARNESS_H
#define HARNESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

bool harness_run(void);

bool port_read(void *data, size_t size);
void port_write(const void *data, size_t size);

/* Takes the image's bytes from the input, and returns where they are. */
const void *port_image(uint32_t size);

/* A count of words, and then those words. */
void port_write_measurements(void);

#endif
