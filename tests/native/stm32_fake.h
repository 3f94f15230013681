/* An STM32F405's registers, as far as the drivers use them. It aborts on what the reference manual
 * forbids. Its addresses and bits are written out here, and not taken from the drivers' header. */
#ifndef STM32_FAKE_H
#define STM32_FAKE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool no_crystal, no_pll, no_i2s_pll, flash_stuck, flash_protected, serial_stuck;
} fake_faults;

extern fake_faults faults;
extern uint8_t fake_flash[1024 * 1024];
extern int fake_sent;

void fake_reset(fake_faults with);
uint32_t fake_peek(uint32_t address);
uint32_t fake_processor_hz(void);
uint32_t fake_baud(void);
uint32_t fake_sample_rate(void);
bool fake_flash_locked_and_cache_clean(void);

/* Each returns whether the peripheral now asks for its interrupt. */
bool fake_receive(uint8_t byte);
bool fake_i2s_frame(int32_t left_24_bits);

#endif
