/* The registers that this port uses, by their names in the RP2040's data sheet. */
#ifndef RP2040_H
#define RP2040_H

#include "cortex_m.h"

#define XIP_BASE         0x10000000u
#define XIP_NOCACHE_BASE 0x13000000u

#define SSI_CTRLR0        0x18000000u
#define SSI_CTRLR1        0x18000004u
#define SSI_SSIENR        0x18000008u
#define SSI_BAUDR         0x18000014u
#define SSI_SR            0x18000028u
#define SSI_DR0           0x18000060u
#define SSI_RX_SAMPLE_DLY 0x180000F0u
#define SSI_SPI_CTRLR0    0x180000F4u

#define SSI_SR_BUSY BIT(0)
#define SSI_SR_TFE  BIT(2)
#define SSI_SR_RFNE BIT(3)

#define CLK_REF_CTRL     0x40008030u
#define CLK_REF_SELECTED 0x40008038u
#define CLK_SYS_CTRL     0x4000803Cu
#define CLK_SYS_SELECTED 0x40008044u
#define CLK_USB_CTRL     0x40008054u

#define CLK_USB_CTRL_ENABLE BIT(11)

#define RESETS_RESET      0x4000C000u
#define RESETS_RESET_DONE 0x4000C008u

#define RESET_DMA        BIT(2)
#define RESET_IO_BANK0   BIT(5)
#define RESET_PADS_BANK0 BIT(8)
#define RESET_PIO0       BIT(10)
#define RESET_PLL_SYS    BIT(12)
#define RESET_PLL_USB    BIT(13)
#define RESET_TIMER      BIT(21)
#define RESET_USBCTRL    BIT(24)

#define PSM_WDSEL 0x40010008u

#define GPIO_CTRL(pin)    (0x40014004u + 8u * (pin))
#define GPIO_QSPI_SS_CTRL 0x4001800Cu
#define PADS_GPIO(pin)    (0x4001C004u + 4u * (pin))
#define PADS_QSPI_SCLK    0x40020004u
#define PADS_QSPI_SD(n)   (0x40020008u + 4u * (n))

#define PAD_SLEWFAST BIT(0)
#define PAD_SCHMITT  BIT(1)
#define PAD_PDE      BIT(2)
#define PAD_4_MA     (1u << 4)
#define PAD_8_MA     (2u << 4)
#define PAD_IE       BIT(6)

#define XOSC_CTRL    0x40024000u
#define XOSC_STATUS  0x40024004u
#define XOSC_STARTUP 0x4002400Cu

#define XOSC_STATUS_STABLE BIT(31)

#define PLL_SYS       0x40028000u
#define PLL_USB       0x4002C000u
#define PLL_CS        0x0u
#define PLL_PWR       0x4u
#define PLL_FBDIV_INT 0x8u
#define PLL_PRIM      0xCu

#define PLL_CS_LOCK       BIT(31)
#define PLL_PWR_DSMPD     BIT(2)
#define PLL_PWR_POSTDIVPD BIT(3)

#define TIMER_TIMERAWL 0x40054028u
#define WATCHDOG_CTRL  0x40058000u
#define WATCHDOG_TICK  0x4005802Cu
#define VREG           0x40064000u

#define WATCHDOG_CTRL_TRIGGER BIT(31)
#define WATCHDOG_TICK_ENABLE  BIT(9)

#define DMA_READ_ADDR(channel)   (0x50000000u + 0x40u * (channel))
#define DMA_WRITE_ADDR(channel)  (0x50000004u + 0x40u * (channel))
#define DMA_TRANS_COUNT(channel) (0x50000008u + 0x40u * (channel))
#define DMA_AL1_CTRL(channel)    (0x50000010u + 0x40u * (channel))
#define DMA_INTE0                0x50000404u
#define DMA_INTS0                0x5000040Cu
#define DMA_MULTI_CHAN_TRIGGER   0x50000430u

#define PIO0_CTRL          0x50200000u
#define PIO0_RXF0          0x50200020u
#define PIO0_INSTR_MEM0    0x50200048u
#define PIO0_SM0_CLKDIV    0x502000C8u
#define PIO0_SM0_EXECCTRL  0x502000CCu
#define PIO0_SM0_SHIFTCTRL 0x502000D0u
#define PIO0_SM0_INSTR     0x502000D8u
#define PIO0_SM0_PINCTRL   0x502000DCu

#define SIO_GPIO_OUT_SET 0xD0000014u
#define SIO_GPIO_OUT_CLR 0xD0000018u
#define SIO_GPIO_OE_SET  0xD0000024u

#define USBCTRL_INTERRUPT 5
#define DMA_0_INTERRUPT   11

#define PROCESSOR_HZ 200000000u

/* At least 20 ms at full speed, and 300 ms on the ring oscillator. */
#define SHORT_WAIT 1000000u

typedef enum {
    FUNCTION_SIO = 5,
    FUNCTION_PIO0 = 6
} pin_function;

/* With a pull-down, which is also how a pin comes out of reset. */
void pin_connect(uint32_t pin, pin_function function);

/* Puts peripherals through a reset. False if they do not come out of it. */
bool peripherals_reset(uint32_t bits);

/* Starts the processor's clock, USB's and the timer. False if the crystal or a PLL fails. */
bool clock_start(void);

/* Makes the flash as fast to read as it will go. */
void flash_start(void);

void on_microphone_interrupt(void);

#endif
