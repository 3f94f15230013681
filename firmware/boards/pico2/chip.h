/* Where the RP2350 differs from the RP2040. */
#ifndef CHIP_H
#define CHIP_H

#define PROCESSOR_MHZ 150u

#define XIP_NOCACHE_BASE 0x14000000u
#define CLOCKS_BASE      0x40010000u
#define PSM_BASE         0x40018000u
#define RESETS_BASE      0x40020000u
#define IO_BANK0_BASE    0x40028000u
#define PADS_BANK0_BASE  0x40038000u
#define PADS_QSPI_BASE   0x40040000u
#define XOSC_BASE        0x40048000u
#define PLL_SYS_BASE     0x40050000u
#define PLL_USB_BASE     0x40058000u
#define UART0_BASE       0x40070000u
#define PWM_BASE         0x400A8000u
#define TIMER_BASE       0x400B0000u
#define WATCHDOG_BASE    0x400D8000u

#define CLK_USB_CTRL (CLOCKS_BASE + 0x60u)
#define CLK_DIV_BY_1 BIT(16)

#define RESET_DMA        BIT(2)
#define RESET_IO_BANK0   BIT(6)
#define RESET_PADS_BANK0 BIT(9)
#define RESET_PIO0       BIT(11)
#define RESET_PLL_SYS    BIT(14)
#define RESET_PLL_USB    BIT(15)
#define RESET_PWM        BIT(16)
#define RESET_TIMER      BIT(23)
#define RESET_UART0      BIT(26)
#define RESET_USBCTRL    BIT(28)

#define PSM_ALL_BUT_OSCILLATORS 0x1FFFFF3u

#define PAD_IE_AT_RESET 0u /* with it, erratum RP2350-E9 would defeat the pull-down */

#define TIMER_INTR (TIMER_BASE + 0x3Cu)
#define TIMER_INTE (TIMER_BASE + 0x40u)

#define WATCHDOG_COUNTS_PER_SECOND 1000000u

#define DMA_MULTI_CHAN_TRIGGER 0x50000450u
#define DMA_CTRL_INCR_WRITE    BIT(6)
#define DMA_CTRL_RING_SIZE_LSB 8
#define DMA_CTRL_RING_SEL      BIT(12)
#define DMA_CTRL_CHAIN_TO_LSB  13
#define DMA_CTRL_TREQ_SEL_LSB  17

#define SIO_GPIO_OUT_SET 0xD0000018u
#define SIO_GPIO_OUT_CLR 0xD0000020u
#define SIO_GPIO_OE_SET  0xD0000038u

#define DMA_0_INTERRUPT   10
#define USBCTRL_INTERRUPT 14

#endif
