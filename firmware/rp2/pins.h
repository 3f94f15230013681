/* Who has which pin, and the driver of those that are free for actions. */
#ifndef PINS_H
#define PINS_H

#include "rp2.h"

#ifndef BOARD_SCK_PIN
#define BOARD_SCK_PIN 18u /* WS is the next pin */
#endif
#ifndef BOARD_SD_PIN
#define BOARD_SD_PIN 20u
#endif
#ifndef BOARD_LED_PIN
#define BOARD_LED_PIN 25u
#endif

#define UART_TX_PIN 0u
#define UART_RX_PIN 1u

typedef enum {
    FUNCTION_UART = 2,
    FUNCTION_PWM = 4,
    FUNCTION_SIO = 5,
    FUNCTION_PIO0 = 6
} pin_function;

/* Resets every pin: undriven, and pulled down. */
void pins_start(void);

/* `pull` is PAD_PDE or PAD_PUE. */
void pin_connect(uint32_t pin, pin_function function, uint32_t pull);

/* From the timer's interrupt: ends the pulses that are due. */
void pins_on_tick(uint32_t milliseconds);

#endif
