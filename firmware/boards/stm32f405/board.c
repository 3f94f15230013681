#include "board.h"
#include "audio.h"
#include "stm32f405.h"

INTERRUPT_TABLE static const interrupt_handler interrupts[] = {
    [DMA1_STREAM3_INTERRUPT] = on_microphone_interrupt,
    [USART_INTERRUPT] = on_serial_interrupt,
};

void board_init(void)
{
    const uint32_t apb2_hz = clock_start();
    serial_start(apb2_hz);

    /* At either speed, APB1's timers run as fast as APB2. */
    const uint32_t load_prescaler = 1, count = 1;
    clock_enable(RCC_APB1ENR, RCC_APB1ENR_TIM2EN);
    reg_write(TIM2_PSC, apb2_hz / 1000000 - 1);
    reg_write(TIM2_EGR, load_prescaler);
    reg_write(TIM2_CR1, count);
}

uint32_t board_microseconds(void)
{
    return reg_read(TIM2_CNT);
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
