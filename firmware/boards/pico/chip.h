/* Where the RP2040 differs from the RP2350. */
#ifndef CHIP_H
#define CHIP_H

#define PROCESSOR_MHZ 200u

#define XIP_NOCACHE_BASE 0x13000000u
#define CLOCKS_BASE      0x40008000u
#define RESETS_BASE      0x4000C000u
#define PSM_BASE         0x40010000u
#define IO_BANK0_BASE    0x40014000u
#define PADS_BANK0_BASE  0x4001C000u
#define PADS_QSPI_BASE   0x40020000u
#define XOSC_BASE        0x40024000u
#define PLL_SYS_BASE     0x40028000u
#define PLL_USB_BASE     0x4002C000u
#define UART0_BASE       0x40034000u
#define PWM_BASE         0x40050000u
#define TIMER_BASE       0x40054000u
#define WATCHDOG_BASE    0x40058000u

#define CLK_USB_CTRL (CLOCKS_BASE + 0x54u)
#define CLK_DIV_BY_1 BIT(8)

#define RESET_DMA        BIT(2)
#define RESET_IO_BANK0   BIT(5)
#define RESET_PADS_BANK0 BIT(8)
#define RESET_PIO0       BIT(10)
#define RESET_PLL_SYS    BIT(12)
#define RESET_PLL_USB    BIT(13)
#define RESET_PWM        BIT(14)
#define RESET_TIMER      BIT(21)
#define RESET_UART0      BIT(22)
#define RESET_USBCTRL    BIT(24)

#define PSM_ALL_BUT_OSCILLATORS 0x1FFFCu

#define PAD_IE_AT_RESET PAD_IE

#define TIMER_INTR (TIMER_BASE + 0x34u)
#define TIMER_INTE (TIMER_BASE + 0x38u)

#define WATCHDOG_COUNTS_PER_SECOND 2000000u /* erratum RP2040-E1: it counts twice at each tick */

#define DMA_MULTI_CHAN_TRIGGER 0x50000430u
#define DMA_CTRL_INCR_WRITE    BIT(5)
#define DMA_CTRL_RING_SIZE_LSB 6
#define DMA_CTRL_RING_SEL      BIT(10)
#define DMA_CTRL_CHAIN_TO_LSB  11
#define DMA_CTRL_TREQ_SEL_LSB  15

#define SIO_GPIO_OUT_SET 0xD0000014u
#define SIO_GPIO_OUT_CLR 0xD0000018u
#define SIO_GPIO_OE_SET  0xD0000024u

#define USBCTRL_INTERRUPT 5
#define DMA_0_INTERRUPT   11

#endif
