#include "board.h"
#include "rp2.h"

#define WATCHDOG_TICK        (WATCHDOG_BASE + 0x2Cu)
#define WATCHDOG_TICK_ENABLE BIT(9)

#define VREG            0x40064000u
#define VREG_VSEL       (15u << 4)
#define VREG_1150_MV    (12u << 4) /* what the chip is rated for at 200 MHz */
#define VREG_SETTLES_US 1000u

void chip_start_ticks(void)
{
    reg_write(WATCHDOG_TICK, WATCHDOG_TICK_ENABLE | CRYSTAL_MHZ);
}

void chip_set_voltage(void)
{
    reg_change(VREG, VREG_VSEL, VREG_1150_MV);
    const uint32_t since = board_microseconds();
    for (uint32_t reads = 0; reads < SHORT_WAIT; reads++) {
        if (board_microseconds() - since > VREG_SETTLES_US) {
            break;
        }
    }
}
