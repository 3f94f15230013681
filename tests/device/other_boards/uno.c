/* An Uno in simavr:  uno SKETCH.elf < bytes
 *
 * The bytes arrive on pin 2 at 9600 baud, with a pause after each line. Then the button on pin 4 is
 * pressed. What the sketch prints goes to standard output, and what it sends on pin 3 to standard
 * error. */
#include <stdio.h>

#include <simavr/avr_ioport.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

#define HZ         16000000
#define BIT_CYCLES (HZ / 9600)
#define PAUSE      (HZ / 20)

static avr_t *avr;
static uint32_t sent_level = 1, bits_read, sent_byte;

static avr_irq_t *pin(int number)
{
    return avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('D'), number);
}

static void run_until(avr_cycle_count_t cycle)
{
    while (avr->cycle < cycle && avr_run(avr) != cpu_Crashed) {
    }
}

static avr_cycle_count_t read_bit(avr_t *chip, avr_cycle_count_t when, void *context)
{
    (void)chip, (void)context;
    if (bits_read++ > 8) {
        fputc((int)sent_byte, stderr);
        bits_read = 0;
        return 0;
    }
    sent_byte = sent_byte >> 1 | sent_level << 7;
    return when + BIT_CYCLES;
}

static void on_pin_3(avr_irq_t *irq, uint32_t level, void *context)
{
    static int has_been_high;
    (void)irq, (void)context;
    sent_level = level & 1;
    has_been_high |= (int)sent_level;
    if (has_been_high && !sent_level && bits_read == 0) {
        bits_read = 1;
        avr_cycle_timer_register(avr, BIT_CYCLES * 3 / 2, read_bit, NULL);
    }
}

static void on_printed(avr_irq_t *irq, uint32_t byte, void *context)
{
    (void)irq, (void)context;
    putchar((int)byte);
}

static void say_nothing(avr_t *chip, const int level, const char *format, va_list arguments)
{
    (void)chip, (void)level, (void)format, (void)arguments;
}

int main(int count, char **arguments)
{
    static elf_firmware_t sketch;
    uint32_t no_flags = 0;
    avr_global_logger_set(say_nothing);
    if (count != 2 || elf_read_firmware(arguments[1], &sketch)) {
        return 1;
    }
    avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    sketch.frequency = HZ;
    avr_load_firmware(avr, &sketch);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT),
                            on_printed, NULL);
    avr_irq_register_notify(pin(3), on_pin_3, NULL);
    avr_raise_irq(pin(2), 1);
    avr_raise_irq(pin(4), 1);
    run_until(PAUSE);
    for (int byte; (byte = getchar()) != EOF;) {
        const avr_cycle_count_t start = avr->cycle;
        const uint32_t framed = 1u << 9 | (uint32_t)byte << 1;
        for (uint32_t bit = 0; bit < 10; bit++) {
            avr_raise_irq(pin(2), framed >> bit & 1);
            run_until(start + (bit + 1) * BIT_CYCLES);
        }
        run_until(avr->cycle + (byte == '\n' ? PAUSE : 0));
    }
    avr_raise_irq(pin(4), 0);
    run_until(avr->cycle + PAUSE);
    return avr->state == cpu_Crashed;
}
