#include <string.h>

#include "cortex_m.h"

#define VTOR        0xE000ED08u
#define AIRCR       0xE000ED0Cu
#define AIRCR_RESET 0x05FA0004u
#define CPACR       0xE000ED88u
#define STACK_PAINT 0xA5C3A5C3u

/* From link.ld. */
extern uint32_t stack_bottom[], stack_top[], data_start[], data_image[], bss_start[];
extern const char data_size[], bss_size[], vectors_start[];

int main(void);
void on_reset(void);

void interrupts_mask(bool masked)
{
    __asm__ volatile("msr primask, %0" : : "r"(masked) : "memory");
}

void wait_for_interrupt(void)
{
    __asm__ volatile("dsb\nwfi" : : : "memory");
}

void memory_barrier(void)
{
    __asm__ volatile("dsb" : : : "memory");
}

__attribute__((weak)) void on_fault(void)
{
    reg_write(AIRCR, AIRCR_RESET);
    for (;;) {
        wait_for_interrupt();
    }
}

uint32_t stack_used(void)
{
    const uint32_t *word = stack_bottom;
    while (*word == STACK_PAINT) {
        word++;
    }
    return (uint32_t)stack_top - (uint32_t)word;
}

void on_reset(void)
{
#if __ARM_ARCH >= 7 /* a boot loader may have left it at its own vectors */
    reg_write(VTOR, (uint32_t)vectors_start);
#endif
#if defined(__ARM_FP) || defined(__ARM_FEATURE_MVE)
    reg_set(CPACR, 0xFu << 20);
    __asm__ volatile("dsb\nisb");
#endif
    uint32_t in_use;
    __asm__ volatile("mov %0, sp" : "=r"(in_use));
    for (uint32_t address = (uint32_t)stack_bottom; address < in_use; address += 4) {
        reg_write(address, STACK_PAINT);
    }
    memcpy(data_start, data_image, (size_t)data_size);
    memset(bss_start, 0, (size_t)bss_size);
    main();
    on_fault();
}

/* The other faults are off after reset, and so arrive as the hard fault. */
__attribute__((section(".vectors"), used)) static const struct {
    const void *stack;
    interrupt_handler handlers[15];
} vectors = {stack_top, {on_reset, on_fault, on_fault}};
