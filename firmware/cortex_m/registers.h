/* Access to peripherals. With FAKE_REGISTERS a test supplies it, and runs a driver on the host. */
#ifndef REGISTERS_H
#define REGISTERS_H

#include <stdbool.h>
#include <stdint.h>

#define BIT(n) ((uint32_t)1 << (n))

#ifdef FAKE_REGISTERS

uint32_t reg_read(uint32_t address);
void reg_write(uint32_t address, uint32_t value);
uint32_t bus_address(const volatile void *memory);

#else

static inline uint32_t reg_read(uint32_t address)
{
    return *(volatile uint32_t *)address;
}

static inline void reg_write(uint32_t address, uint32_t value)
{
    *(volatile uint32_t *)address = value;
}

static inline uint32_t bus_address(const volatile void *memory)
{
    return (uint32_t)memory;
}

#endif

static inline void reg_change(uint32_t address, uint32_t mask, uint32_t value)
{
    reg_write(address, (reg_read(address) & ~mask) | value);
}

static inline void reg_set(uint32_t address, uint32_t bits)
{
    reg_change(address, bits, bits);
}

/* False if the bits have not taken this value within so many reads. A read takes four cycles or
 * more, which is how callers turn a data sheet's longest time into a count. */
static inline bool reg_wait(uint32_t address, uint32_t mask, uint32_t value, uint32_t reads)
{
    for (; reads > 0; reads--) {
        if ((reg_read(address) & mask) == value) {
            return true;
        }
    }
    return false;
}

#endif
