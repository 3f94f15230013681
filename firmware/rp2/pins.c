#include "pins.h"
#include "board.h"

#define PIN_COUNT   30u
#define HEADER_PINS 0x1C7FFFFFu /* GP0 to GP22, and GP26 to GP28 */

#define PWM_HZ      1000u
#define PWM_OUTPUTS 16u /* pins that are so far apart share one */
#define PWM_CSR_EN  BIT(0)

/* A bit for each pin. The last two change in the interrupt too. */
static uint32_t claimed, modulated;
static volatile uint32_t switched_on, pulsing;
static uint32_t pulse_left_ms[PIN_COUNT];

void pins_start(void)
{
    (void)peripherals_reset(RESET_IO_BANK0 | RESET_PADS_BANK0 | RESET_PWM);
    /* An RP2350's pad holds its last level through a reset, until a write ends its isolation. */
    for (uint32_t pin = 0; pin < PIN_COUNT; pin++) {
        reg_write(PADS_GPIO(pin), PAD_4_MA | PAD_PDE | PAD_SCHMITT | PAD_IE_AT_RESET);
    }
}

void pin_connect(uint32_t pin, pin_function function, uint32_t pull)
{
    reg_write(PADS_GPIO(pin), PAD_IE | PAD_4_MA | PAD_SCHMITT | pull);
    reg_write(GPIO_CTRL(pin), function);
}

uint32_t board_pins(void)
{
    return HEADER_PINS & ~(BIT(UART_TX_PIN) | BIT(UART_RX_PIN) | BIT(BOARD_SCK_PIN) |
                           BIT(BOARD_SCK_PIN + 1) | BIT(BOARD_SD_PIN) | BIT(BOARD_LED_PIN));
}

void board_pins_claim(uint32_t pins)
{
    for (uint32_t pin = 0; pin < PIN_COUNT; pin++) {
        if (pins & ~claimed & BIT(pin)) {
            board_pin_write(pin, 0, 0);
        }
    }
}

static void set_duty(uint32_t pin, uint32_t duty)
{
    const uint32_t slice = pin % PWM_OUTPUTS / 2, shift = pin % 2 * 16;
    reg_change(PWM_CC(slice), 0xFFFFu << shift, duty << shift);
}

static void hold_level(uint32_t pin, bool is_high)
{
    reg_write(is_high ? SIO_GPIO_OUT_SET : SIO_GPIO_OUT_CLR, BIT(pin));
    reg_write(SIO_GPIO_OE_SET, BIT(pin));
    pin_connect(pin, FUNCTION_SIO, PAD_PDE);
    if (modulated & BIT(pin)) {
        set_duty(pin, 0); /* or its next PWM would begin with a period of this one */
    }
    modulated &= ~BIT(pin);
}

static void modulate(uint32_t pin, uint32_t duty)
{
    const uint32_t slice = pin % PWM_OUTPUTS / 2, twin = pin ^ PWM_OUTPUTS;
    if (modulated & BIT(twin)) { /* since an earlier image; it must not follow this pin */
        hold_level(twin, false);
        switched_on &= ~BIT(twin);
    }
    reg_write(PWM_DIV(slice), PROCESSOR_HZ / (PWM_HZ * BOARD_FULL_DUTY) << 4);
    reg_write(PWM_TOP(slice), BOARD_FULL_DUTY - 1);
    set_duty(pin, duty);
    reg_write(PWM_CSR(slice), PWM_CSR_EN);
    pin_connect(pin, FUNCTION_PWM, PAD_PDE);
    modulated |= BIT(pin);
}

void board_pin_write(uint32_t pin, uint32_t duty, uint32_t milliseconds)
{
    if (pin >= PIN_COUNT || !(board_pins() & BIT(pin))) {
        return;
    }
    interrupts_mask(true);
    if (duty > 0 && duty < BOARD_FULL_DUTY) {
        modulate(pin, duty);
    } else {
        hold_level(pin, duty > 0);
    }
    claimed |= BIT(pin);
    switched_on = (switched_on & ~BIT(pin)) | (duty > 0 ? BIT(pin) : 0);
    pulsing = (pulsing & ~BIT(pin)) | (milliseconds > 0 ? BIT(pin) : 0);
    pulse_left_ms[pin] = milliseconds;
    interrupts_mask(false);
}

bool board_pin_is_on(uint32_t pin)
{
    return pin < PIN_COUNT && (switched_on & BIT(pin));
}

/* A pulse starts between two ticks, so it ends at the tick after its count: never too soon. */
void pins_on_tick(uint32_t milliseconds)
{
    for (uint32_t pin = 0; pulsing >> pin; pin++) {
        if (!(pulsing & BIT(pin))) {
            continue;
        }
        if (pulse_left_ms[pin] >= milliseconds) {
            pulse_left_ms[pin] -= milliseconds;
        } else {
            hold_level(pin, false);
            switched_on &= ~BIT(pin);
            pulsing &= ~BIT(pin);
        }
    }
}
