/* Which pins do what. Define any of these to change it, as in -DBOARD_WS_PIN=PB+9.
 *
 * TX and RX must be pins of the chosen USART, and the other three pins of I2S2. */
#ifndef PINS_H
#define PINS_H

#define PA 0u
#define PB 16u
#define PC 32u
#define PD 48u

/* The Adafruit Feather STM32F405 Express, by the marks TX, RX, 10, SCK and MO. */
#ifdef BOARD_FEATHER
#define BOARD_CRYSTAL_MHZ 12u
#define BOARD_USART       3
#define BOARD_TX_PIN      (PB + 10)
#define BOARD_RX_PIN      (PB + 11)
#define BOARD_WS_PIN      (PB + 9)
#endif

/* The internal oscillator works on any board, but drifts by several percent in heat and cold. */
#ifndef BOARD_CRYSTAL_MHZ
#define BOARD_CRYSTAL_MHZ 0u
#endif
#ifndef BOARD_USART
#define BOARD_USART 1
#endif
#ifndef BOARD_TX_PIN
#define BOARD_TX_PIN (PA + 9)
#endif
#ifndef BOARD_RX_PIN
#define BOARD_RX_PIN (PA + 10)
#endif
#ifndef BOARD_WS_PIN
#define BOARD_WS_PIN (PB + 12)
#endif
#ifndef BOARD_SCK_PIN
#define BOARD_SCK_PIN (PB + 13)
#endif
#ifndef BOARD_SD_PIN
#define BOARD_SD_PIN (PB + 15)
#endif

#endif
