/* Clocks, resets and pins. Both PLLs multiply the 12 MHz crystal to 1200, and divide that down. */
#include "board.h"
#include "rp2040.h"

#define CRYSTAL_MHZ 12u
#define VCO_MHZ     1200u

#define XOSC_1_TO_15_MHZ 0xAA0u
#define XOSC_ENABLE      (0xFABu << 12)
#define XOSC_STARTUP_MS  20u /* some boards' crystals are slow to start */

#define VREG_VSEL       (15u << 4)
#define VREG_1150_MV    (12u << 4) /* what the chip is rated for at 200 MHz */
#define VREG_SETTLES_US 1000u

#define REF_FROM_CRYSTAL 2u
#define SYS_FROM_REF     0u
#define SYS_FROM_PLL     1u

bool peripherals_reset(uint32_t bits)
{
    reg_set(RESETS_RESET, bits);
    reg_change(RESETS_RESET, bits, 0);
    return reg_wait(RESETS_RESET_DONE, bits, bits, SHORT_WAIT);
}

void pin_connect(uint32_t pin, pin_function function)
{
    reg_write(PADS_GPIO(pin), PAD_IE | PAD_4_MA | PAD_PDE | PAD_SCHMITT);
    reg_write(GPIO_CTRL(pin), function);
}

uint32_t board_microseconds(void)
{
    return reg_read(TIMER_TIMERAWL);
}

static bool select_source(uint32_t control, uint32_t selected, uint32_t source)
{
    reg_write(control, source);
    return reg_wait(selected, BIT(source), BIT(source), SHORT_WAIT);
}

static bool crystal_start(void)
{
    reg_write(XOSC_STARTUP, CRYSTAL_MHZ * 1000 * XOSC_STARTUP_MS / 256);
    reg_write(XOSC_CTRL, XOSC_ENABLE | XOSC_1_TO_15_MHZ);
    return reg_wait(XOSC_STATUS, XOSC_STATUS_STABLE, XOSC_STATUS_STABLE, SHORT_WAIT) &&
           select_source(CLK_REF_CTRL, CLK_REF_SELECTED, REF_FROM_CRYSTAL);
}

static bool pll_start(uint32_t pll, uint32_t first_divider, uint32_t second_divider)
{
    const uint32_t undivided_reference = 1;
    reg_write(pll + PLL_CS, undivided_reference);
    reg_write(pll + PLL_FBDIV_INT, VCO_MHZ / CRYSTAL_MHZ);
    reg_write(pll + PLL_PWR, PLL_PWR_DSMPD | PLL_PWR_POSTDIVPD);
    if (!reg_wait(pll + PLL_CS, PLL_CS_LOCK, PLL_CS_LOCK, SHORT_WAIT)) {
        return false;
    }
    reg_write(pll + PLL_PRIM, first_divider << 16 | second_divider << 12);
    reg_write(pll + PLL_PWR, PLL_PWR_DSMPD);
    return true;
}

static void raise_voltage(void)
{
    reg_change(VREG, VREG_VSEL, VREG_1150_MV);
    const uint32_t since = board_microseconds();
    for (uint32_t reads = 0; reads < SHORT_WAIT; reads++) {
        if (board_microseconds() - since > VREG_SETTLES_US) {
            break;
        }
    }
}

bool clock_start(void)
{
    /* After a debugger's reset the processor may still be running from the PLL. */
    if (!select_source(CLK_SYS_CTRL, CLK_SYS_SELECTED, SYS_FROM_REF) || !crystal_start() ||
        !peripherals_reset(RESET_PLL_SYS | RESET_PLL_USB | RESET_TIMER)) {
        return false;
    }
    reg_write(WATCHDOG_TICK, WATCHDOG_TICK_ENABLE | CRYSTAL_MHZ); /* the timer's microsecond */
    raise_voltage();
    if (!pll_start(PLL_SYS, VCO_MHZ / (PROCESSOR_HZ / 1000000), 1) || !pll_start(PLL_USB, 5, 5)) {
        return false;
    }
    reg_write(CLK_USB_CTRL, CLK_USB_CTRL_ENABLE);
    return select_source(CLK_SYS_CTRL, CLK_SYS_SELECTED, SYS_FROM_PLL);
}
