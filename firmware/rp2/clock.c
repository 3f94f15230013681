/* Clocks and resets. Both PLLs multiply the 12 MHz crystal to 1200, and divide that down. */
#include "board.h"
#include "rp2.h"

#define VCO_MHZ 1200u

#define XOSC_1_TO_15_MHZ 0xAA0u
#define XOSC_ENABLE      (0xFABu << 12)
#define XOSC_STARTUP_MS  64u /* what the boards with the slowest crystals ask for */

#define CLK_CTRL_SRC      3u
#define REF_FROM_CRYSTAL  2u
#define SYS_FROM_REF      0u
#define SYS_FROM_AUX      1u /* with AUXSRC at 0, that is the system PLL */
#define PERI_FROM_USB_PLL (2u << 5)

bool peripherals_reset(uint32_t bits)
{
    reg_set(RESETS_RESET, bits);
    reg_change(RESETS_RESET, bits, 0);
    return reg_wait(RESETS_RESET_DONE, bits, bits, SHORT_WAIT);
}

uint32_t board_microseconds(void)
{
    return reg_read(TIMER_TIMERAWL);
}

/* AUXSRC is left alone, since it glitches if it changes while it is in use. */
static bool select_source(uint32_t control, uint32_t selected, uint32_t source)
{
    reg_change(control, CLK_CTRL_SRC, source);
    return reg_wait(selected, BIT(source), BIT(source), SHORT_WAIT);
}

static bool crystal_start(void)
{
    reg_write(XOSC_STARTUP, CRYSTAL_MHZ * 1000 * XOSC_STARTUP_MS / 256);
    reg_write(XOSC_CTRL, XOSC_ENABLE | XOSC_1_TO_15_MHZ);
    if (!reg_wait(XOSC_STATUS, XOSC_STATUS_STABLE, XOSC_STATUS_STABLE, SHORT_WAIT) ||
        !select_source(CLK_REF_CTRL, CLK_REF_SELECTED, REF_FROM_CRYSTAL)) {
        return false;
    }
    reg_write(CLK_REF_DIV, CLK_DIV_BY_1); /* the RP2350's boot ROM leaves a divider */
    reg_write(CLK_SYS_DIV, CLK_DIV_BY_1);
    return true;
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

bool clock_start(void)
{
    /* After a debugger's reset the processor may still be running from the PLL. */
    if (!select_source(CLK_SYS_CTRL, CLK_SYS_SELECTED, SYS_FROM_REF)) {
        return false;
    }
    reg_write(CLK_SYS_CTRL, SYS_FROM_REF);
    reg_write(CLK_PERI_CTRL, 0);
    if (!crystal_start() || !peripherals_reset(RESET_PLL_SYS | RESET_PLL_USB | RESET_TIMER)) {
        return false;
    }
    chip_start_ticks();
    chip_set_voltage();
    reg_write(CLK_PERI_CTRL, PERI_FROM_USB_PLL);
    if (!pll_start(PLL_SYS_BASE, VCO_MHZ / PROCESSOR_MHZ / 2, 2) ||
        !pll_start(PLL_USB_BASE, 5, 5)) {
        return false;
    }
    reg_write(CLK_USB_CTRL, CLK_CTRL_ENABLE);
    reg_write(CLK_PERI_CTRL, PERI_FROM_USB_PLL | CLK_CTRL_ENABLE);
    return select_source(CLK_SYS_CTRL, CLK_SYS_SELECTED, SYS_FROM_AUX);
}
