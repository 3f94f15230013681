/* The Raspberry Pi Pico and Pico 2. If the clocks or USB do not start, the LED stays lit. */
#include "board.h"
#include "audio.h"
#include "flash.h"
#include "microphone.h"
#include "pins.h"
#include "uart.h"
#include "usb_requests.h"
#include "usb_serial.h"

#define TICK_US        1000u
#define LEAST_AHEAD_US 20 /* an alarm that is set too late would not ring for 71 minutes */

static uint32_t next_tick;
static bool has_failed;

/* The watchdog is fed here. So if pulses can no longer end, the chip restarts, with its pins low.
 */
static void on_tick(void)
{
    uint32_t milliseconds = 0;
    reg_write(TIMER_INTR, BIT(0));
    for (; (int32_t)(next_tick - board_microseconds()) < LEAST_AHEAD_US; milliseconds++) {
        next_tick += TICK_US;
    }
    reg_write(TIMER_ALARM0, next_tick);
    reg_write(WATCHDOG_LOAD, WATCHDOG_COUNTS_PER_SECOND);
    pins_on_tick(milliseconds);
    uart_on_tick();
}

INTERRUPT_TABLE static const interrupt_handler interrupts[] = {
    [TIMER_0_INTERRUPT] = on_tick,
    [USBCTRL_INTERRUPT] = on_usb_interrupt,
    [DMA_0_INTERRUPT] = on_microphone_interrupt,
};

/* The processor's own reset would leave the rest of the chip running. */
void on_fault(void)
{
    reg_write(PSM_WDSEL, PSM_ALL_BUT_OSCILLATORS);
    reg_write(WATCHDOG_CTRL, WATCHDOG_CTRL_TRIGGER);
    for (;;) {
        wait_for_interrupt();
    }
}

static void start_ticking(void)
{
    next_tick = board_microseconds() + TICK_US;
    reg_write(TIMER_INTE, BIT(0));
    reg_write(TIMER_ALARM0, next_tick);
    interrupt_enable(TIMER_0_INTERRUPT);
    reg_write(PSM_WDSEL, PSM_ALL_BUT_OSCILLATORS);
    reg_write(WATCHDOG_LOAD, WATCHDOG_COUNTS_PER_SECOND);
    reg_write(WATCHDOG_CTRL, WATCHDOG_CTRL_ENABLE | WATCHDOG_CTRL_PAUSE_IN_DEBUG);
}

void board_init(void)
{
    pins_start();
    reg_write(SIO_GPIO_OE_SET, BIT(BOARD_LED_PIN));
    pin_connect(BOARD_LED_PIN, FUNCTION_SIO, PAD_PDE);
    board_led(true);
    if (!clock_start()) {
        for (;;) { /* with no clock, nothing could be heard rightly and no pulse would end */
            wait_for_interrupt();
        }
    }
    flash_start();
    start_ticking();
    has_failed = !usb_start();
    board_led(false);
}

void board_led(bool lit)
{
    reg_write(lit || has_failed ? SIO_GPIO_OUT_SET : SIO_GPIO_OUT_CLR, BIT(BOARD_LED_PIN));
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
