/* The registers that the RP2040 and the RP2350 have in common, by their names in the data sheets.
 * The board's chip.h has the base addresses, and all else in which the chips differ. */
#ifndef RP2_H
#define RP2_H

#include "chip.h"
#include "cortex_m.h"

#define XIP_BASE 0x10000000u

#define CLK_REF_CTRL     (CLOCKS_BASE + 0x30u)
#define CLK_REF_DIV      (CLOCKS_BASE + 0x34u)
#define CLK_REF_SELECTED (CLOCKS_BASE + 0x38u)
#define CLK_SYS_CTRL     (CLOCKS_BASE + 0x3Cu)
#define CLK_SYS_DIV      (CLOCKS_BASE + 0x40u)
#define CLK_SYS_SELECTED (CLOCKS_BASE + 0x44u)
#define CLK_PERI_CTRL    (CLOCKS_BASE + 0x48u)

#define CLK_CTRL_ENABLE BIT(11)

#define RESETS_RESET      (RESETS_BASE + 0x0u)
#define RESETS_RESET_DONE (RESETS_BASE + 0x8u)

#define PSM_WDSEL (PSM_BASE + 0x8u)

#define GPIO_CTRL(pin)  (IO_BANK0_BASE + 0x4u + 8u * (pin))
#define PADS_GPIO(pin)  (PADS_BANK0_BASE + 0x4u + 4u * (pin))
#define PADS_QSPI_SCLK  (PADS_QSPI_BASE + 0x4u)
#define PADS_QSPI_SD(n) (PADS_QSPI_BASE + 0x8u + 4u * (n))

#define PAD_SLEWFAST BIT(0)
#define PAD_SCHMITT  BIT(1)
#define PAD_PDE      BIT(2)
#define PAD_PUE      BIT(3)
#define PAD_4_MA     (1u << 4)
#define PAD_8_MA     (2u << 4)
#define PAD_IE       BIT(6)

#define XOSC_CTRL    (XOSC_BASE + 0x0u)
#define XOSC_STATUS  (XOSC_BASE + 0x4u)
#define XOSC_STARTUP (XOSC_BASE + 0xCu)

#define XOSC_STATUS_STABLE BIT(31)

#define PLL_CS        0x0u
#define PLL_PWR       0x4u
#define PLL_FBDIV_INT 0x8u
#define PLL_PRIM      0xCu

#define PLL_CS_LOCK       BIT(31)
#define PLL_PWR_DSMPD     BIT(2)
#define PLL_PWR_POSTDIVPD BIT(3)

#define TIMER_ALARM0   (TIMER_BASE + 0x10u)
#define TIMER_TIMERAWL (TIMER_BASE + 0x28u)

#define WATCHDOG_CTRL (WATCHDOG_BASE + 0x0u)
#define WATCHDOG_LOAD (WATCHDOG_BASE + 0x4u)

#define WATCHDOG_CTRL_PAUSE_IN_DEBUG (7u << 24)
#define WATCHDOG_CTRL_ENABLE         BIT(30)
#define WATCHDOG_CTRL_TRIGGER        BIT(31)

#define UART0_DR    (UART0_BASE + 0x00u)
#define UART0_FR    (UART0_BASE + 0x18u)
#define UART0_IBRD  (UART0_BASE + 0x24u)
#define UART0_FBRD  (UART0_BASE + 0x28u)
#define UART0_LCR_H (UART0_BASE + 0x2Cu)
#define UART0_CR    (UART0_BASE + 0x30u)

#define PWM_CSR(slice) (PWM_BASE + 0x00u + 0x14u * (slice))
#define PWM_DIV(slice) (PWM_BASE + 0x04u + 0x14u * (slice))
#define PWM_CC(slice)  (PWM_BASE + 0x0Cu + 0x14u * (slice))
#define PWM_TOP(slice) (PWM_BASE + 0x10u + 0x14u * (slice))

#define DMA_READ_ADDR(channel)   (0x50000000u + 0x40u * (channel))
#define DMA_WRITE_ADDR(channel)  (0x50000004u + 0x40u * (channel))
#define DMA_TRANS_COUNT(channel) (0x50000008u + 0x40u * (channel))
#define DMA_AL1_CTRL(channel)    (0x50000010u + 0x40u * (channel))
#define DMA_INTE0                0x50000404u
#define DMA_INTS0                0x5000040Cu

#define PIO0_CTRL          0x50200000u
#define PIO0_RXF0          0x50200020u
#define PIO0_INSTR_MEM0    0x50200048u
#define PIO0_SM0_CLKDIV    0x502000C8u
#define PIO0_SM0_EXECCTRL  0x502000CCu
#define PIO0_SM0_SHIFTCTRL 0x502000D0u
#define PIO0_SM0_INSTR     0x502000D8u
#define PIO0_SM0_PINCTRL   0x502000DCu

#define TIMER_0_INTERRUPT 0

#define CRYSTAL_MHZ   12u
#define PROCESSOR_HZ  (PROCESSOR_MHZ * 1000000u)
#define PERIPHERAL_HZ 48000000u

/* In reads of a register: at least 20 ms at full speed, and 300 ms on the ring oscillator. */
#define SHORT_WAIT 1000000u

/* Puts peripherals through a reset. False if they do not come out of it. */
bool peripherals_reset(uint32_t bits);

/* Starts the clocks of the processor, USB, the UART and the timer. False if the crystal or a PLL
 * fails. */
bool clock_start(void);

/* The board's chip.c has these two, which clock_start calls before it speeds the processor up. The
 * first makes the timer and the watchdog count microseconds. */
void chip_start_ticks(void);
void chip_set_voltage(void);

#endif
