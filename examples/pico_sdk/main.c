/* Prints what an INMP441 hears, with pico-sdk. The wiring is that of docs/pico.md. */
#include <stdio.h>

#include "hardware/clocks.h"
#include "hardware/irq.h"
#include "hardware/pio.h"
#include "lessico.h"
#include "pico/stdlib.h"

#define SCK_PIN       18 /* WS is the next */
#define SD_PIN        20
#define QUEUE_SAMPLES 2048u

extern const uint32_t lessico_image[];
extern const size_t lessico_image_size;

static uint8_t memory[32 * 1024];
static volatile int16_t queue[QUEUE_SAMPLES];
static volatile uint32_t queued;

/* Left and right words take turns. Each comes one bit late; the left gets 18 dB of gain. */
static void on_words(void)
{
    static bool is_right;
    for (; !pio_sm_is_rx_fifo_empty(pio0, 0); is_right = !is_right) {
        const int32_t level = (int32_t)(pio_sm_get(pio0, 0) << 1) >> 13;
        if (!is_right) {
            queue[queued++ % QUEUE_SAMPLES] = (int16_t)MAX(INT16_MIN, MIN(level, INT16_MAX));
        }
    }
}

static void start_microphone(void)
{
    /* For each channel: set x, 30; in pins, 1; jmp x--; in pins, 1. Side-set makes the clocks. */
    static const uint16_t lines[] = {0xE03E, 0x4801, 0x0041, 0x4801,
                                     0xF03E, 0x5801, 0x1045, 0x5801};
    const pio_program_t program = {.instructions = lines, .length = 8, .origin = 0};
    pio_add_program(pio0, &program);
    pio_sm_config config = pio_get_default_sm_config();
    sm_config_set_wrap(&config, 0, 7);
    sm_config_set_sideset(&config, 2, false, false);
    sm_config_set_sideset_pins(&config, SCK_PIN);
    sm_config_set_in_pins(&config, SD_PIN);
    sm_config_set_in_shift(&config, false, true, 32);
    sm_config_set_fifo_join(&config, PIO_FIFO_JOIN_RX);
    sm_config_set_clkdiv(&config, (float)clock_get_hz(clk_sys) / (128 * LX_SAMPLE_RATE));
    for (uint pin = SCK_PIN; pin <= SD_PIN; pin++) {
        pio_gpio_init(pio0, pin);
    }
    pio_sm_set_consecutive_pindirs(pio0, 0, SCK_PIN, 2, true);
    pio_sm_init(pio0, 0, 0, &config);
    pio_set_irq0_source_enabled(pio0, pis_sm0_rx_fifo_not_empty, true);
    irq_set_exclusive_handler(PIO0_IRQ_0, on_words);
    irq_set_priority(PIO0_IRQ_0, PICO_HIGHEST_IRQ_PRIORITY);
    irq_set_enabled(PIO0_IRQ_0, true);
    pio_sm_set_enabled(pio0, 0, true);
}

int main(void)
{
    stdio_init_all();
    lx_image image;
    lx_recognizer *recognizer = NULL;
    int error = lx_image_open(&image, lessico_image, lessico_image_size);
    error = error ? error : lx_init(&recognizer, &image, NULL, memory, sizeof memory);
    while (error) {
        puts(lx_error_text(error));
        sleep_ms(2000);
    }
    start_microphone();
    for (uint32_t taken = 0;;) {
        int16_t chunk[160];
        size_t count = 0;
        while (count < 160) {
            if (taken != queued) {
                chunk[count++] = queue[taken++ % QUEUE_SAMPLES];
            }
        }
        lx_result result;
        for (const int16_t *samples = chunk; lx_listen(recognizer, &samples, &count, &result);) {
            puts(result.word ? result.word : "?");
        }
    }
}
