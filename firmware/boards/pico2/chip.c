#include "rp2.h"

#define TICKS_TIMER0_CTRL     0x40108018u
#define TICKS_TIMER0_CYCLES   0x4010801Cu
#define TICKS_WATCHDOG_CTRL   0x40108030u
#define TICKS_WATCHDOG_CYCLES 0x40108034u

#define TICKS_CTRL_ENABLE BIT(0)

static void start_tick(uint32_t control, uint32_t cycles)
{
    reg_write(control, 0);
    reg_write(cycles, CRYSTAL_MHZ);
    reg_write(control, TICKS_CTRL_ENABLE);
}

void chip_start_ticks(void)
{
    start_tick(TICKS_TIMER0_CTRL, TICKS_TIMER0_CYCLES);
    start_tick(TICKS_WATCHDOG_CTRL, TICKS_WATCHDOG_CYCLES);
}

/* The chip is rated for 150 MHz at the 1.1 V that it starts with. */
void chip_set_voltage(void)
{
}
