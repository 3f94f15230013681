/* The Raspberry Pi Pico. If its clocks or USB do not start, the LED stays lit. */
#include "board.h"
#include "audio.h"
#include "usb.h"

#ifndef BOARD_LED_PIN
#define BOARD_LED_PIN 25u
#endif

#define ALL_BUT_OSCILLATORS 0x1FFFCu

INTERRUPT_TABLE static const interrupt_handler interrupts[] = {
    [USBCTRL_INTERRUPT] = on_usb_interrupt,
    [DMA_0_INTERRUPT] = on_microphone_interrupt,
};

/* The processor's own reset would leave the rest of this chip running. */
void on_fault(void)
{
    reg_write(PSM_WDSEL, ALL_BUT_OSCILLATORS);
    reg_write(WATCHDOG_CTRL, WATCHDOG_CTRL_TRIGGER);
    for (;;) {
        wait_for_interrupt();
    }
}

void board_init(void)
{
    (void)peripherals_reset(RESET_IO_BANK0 | RESET_PADS_BANK0);
    reg_write(SIO_GPIO_OE_SET, BIT(BOARD_LED_PIN));
    pin_connect(BOARD_LED_PIN, FUNCTION_SIO);
    const bool has_clocks = clock_start();
    flash_start();
    board_led(!has_clocks || !usb_start());
}

void board_led(bool lit)
{
    reg_write(lit ? SIO_GPIO_OUT_SET : SIO_GPIO_OUT_CLR, BIT(BOARD_LED_PIN));
}

void board_idle(void)
{
    /* Masked, so that nothing can arrive between the look and the sleep. */
    const int16_t *samples;
    interrupts_mask(true);
    if (!serial_has_input() && audio_peek(&samples) == 0) {
        wait_for_interrupt();
    }
    interrupts_mask(false);
}

uint32_t board_stack_used(void)
{
    return stack_used();
}
