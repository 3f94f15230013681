#include "board.h"
#include "audio.h"
#include "stm32f405.h"

INTERRUPT_TABLE static const interrupt_handler interrupts[] = {
    [DMA1_STREAM3_INTERRUPT] = on_microphone_interrupt,
    [USART1_INTERRUPT] = on_serial_interrupt,
};

void board_init(void)
{
    serial_start(clock_start());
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
