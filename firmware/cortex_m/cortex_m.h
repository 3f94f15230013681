/* What every Cortex-M has. */
#ifndef CORTEX_M_H
#define CORTEX_M_H

#include "registers.h"

#define NVIC_ISER 0xE000E100u
#define NVIC_ICER 0xE000E180u
#define NVIC_ISPR 0xE000E200u
#define NVIC_ICPR 0xE000E280u

typedef void (*interrupt_handler)(void);

/* A board's table of handlers, from interrupt 0 on, follows the processor's own. */
#define INTERRUPT_TABLE __attribute__((section(".interrupts"), used))

static inline void interrupt_enable(uint32_t number)
{
    reg_write(NVIC_ISER + number / 32 * 4, BIT(number % 32));
}

/* Until it is next enabled. */
static inline void interrupt_postpone(uint32_t number)
{
    reg_write(NVIC_ICER + number / 32 * 4, BIT(number % 32));
    reg_write(NVIC_ISPR + number / 32 * 4, BIT(number % 32));
}

static inline void interrupt_clear(uint32_t number)
{
    reg_write(NVIC_ICPR + number / 32 * 4, BIT(number % 32));
}

/* An interrupt that is masked runs no handler, but still ends the wait for one. */
void interrupts_mask(bool masked);
void wait_for_interrupt(void);

/* Returns once every earlier write has reached its target. */
void memory_barrier(void);

/* Called on any fault. The default restarts the chip. */
void on_fault(void);

uint32_t stack_used(void);

#endif
