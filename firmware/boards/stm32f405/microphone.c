/* An I2S microphone of the INMP441 kind, on I2S2.
 *
 * It sends 24 bits in the left 32 of each 64-bit frame. DMA fills two halves of a buffer in turn,
 * with four half-words for each sample. */
#include "audio.h"
#include "board.h"
#include "stm32f405.h"

#define HALF_SAMPLES 16u

/* 1 MHz * 256 / 2 / 125 is 64 bits at exactly 16 kHz. */
#define PLLI2SCFGR_FIELDS  0x70007FC0u
#define PLLI2SCFGR_128_MHZ (256u << 6 | 2u << 28)
#define I2SPR_BY_125       (62u | SPI2_I2SPR_ODD)

#define I2SCFGR_MASTER_RECEIVE (3u << 8)
#define I2SCFGR_24_BITS        (1u << 1)
#define SCR_HALF_WORDS         (1u << 11 | 1u << 13)
#define SCR_HIGH_PRIORITY      (2u << 16)
#define STREAM3_FLAGS          (0x3Du << 22)

static volatile uint16_t frames[2 * HALF_SAMPLES][4];

bool board_microphone_start(void)
{
    reg_change(RCC_PLLI2SCFGR, PLLI2SCFGR_FIELDS, PLLI2SCFGR_128_MHZ);
    reg_set(RCC_CR, RCC_CR_PLLI2SON);
    if (!reg_wait(RCC_CR, RCC_CR_PLLI2SRDY, RCC_CR_PLLI2SRDY, SHORT_WAIT)) {
        return false;
    }
    const uint32_t i2s2_function = 5;
    clock_enable(RCC_AHB1ENR, RCC_AHB1ENR_DMA1EN);
    clock_enable(RCC_APB1ENR, RCC_APB1ENR_SPI2EN);
    pin_connect(BOARD_WS_PIN, i2s2_function, PULL_NONE);
    pin_connect(BOARD_SCK_PIN, i2s2_function, PULL_NONE);
    pin_connect(BOARD_SD_PIN, i2s2_function, PULL_DOWN); /* it floats during the other channel */

    reg_write(DMA1_S3CR, 0);
    if (!reg_wait(DMA1_S3CR, DMA1_S3CR_EN, 0, SHORT_WAIT)) {
        return false;
    }
    reg_write(DMA1_LIFCR, STREAM3_FLAGS);
    reg_write(DMA1_S3PAR, SPI2_DR);
    reg_write(DMA1_S3M0AR, bus_address(frames));
    reg_write(DMA1_S3NDTR, sizeof frames / sizeof frames[0][0]);
    reg_write(DMA1_S3CR, SCR_HALF_WORDS | SCR_HIGH_PRIORITY | DMA1_S3CR_MINC | DMA1_S3CR_CIRC |
                             DMA1_S3CR_HTIE | DMA1_S3CR_TCIE);
    reg_set(DMA1_S3CR, DMA1_S3CR_EN);
    interrupt_enable(DMA1_STREAM3_INTERRUPT);

    reg_write(SPI2_I2SPR, I2SPR_BY_125);
    reg_write(SPI2_I2SCFGR,
              SPI2_I2SCFGR_I2SMOD | I2SCFGR_MASTER_RECEIVE | I2SCFGR_24_BITS | SPI2_I2SCFGR_CHLEN);
    reg_write(SPI2_CR2, SPI2_CR2_RXDMAEN);
    reg_set(SPI2_I2SCFGR, SPI2_I2SCFGR_I2SE);
    return true;
}

static uint32_t word_at(const volatile uint16_t *halves)
{
    return (uint32_t)halves[0] << 16 | halves[1];
}

static void deliver(uint32_t first)
{
    int16_t samples[HALF_SAMPLES];
    for (uint32_t i = 0; i < HALF_SAMPLES; i++) {
        samples[i] = audio_from_i2s(word_at(frames[first + i]));
    }
    audio_push(samples, HALF_SAMPLES);
    audio_note_right_channel(word_at(frames[first] + 2));
}

void on_microphone_interrupt(void)
{
    const uint32_t flags = reg_read(DMA1_LISR) & STREAM3_FLAGS;
    reg_write(DMA1_LIFCR, flags);
    if (flags & DMA1_LISR_HTIF3 && flags & DMA1_LISR_TCIF3) {
        audio_lose(); /* we are late by a half or more, and DMA is writing over one of the two */
    } else if (flags & (DMA1_LISR_HTIF3 | DMA1_LISR_TCIF3)) {
        deliver(flags & DMA1_LISR_HTIF3 ? 0 : HALF_SAMPLES);
    }
}
