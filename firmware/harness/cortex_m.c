/* The harness in QEMU, with files through semihosting.
 *
 * With -icount, SysTick counts instructions. The linker's --wrap sends the calls between the core's
 * stages through here, so the core itself is measured as it ships. */
#include "cortex_m.h"
#include "harness.h"
#include "lx_recognizer.h"

#define SYS_OPEN  0x01
#define SYS_WRITE 0x05
#define SYS_READ  0x06
#define SYS_SEEK  0x0A
#define SYS_EXIT  0x18

#define SYST_CSR  0xE000E010u
#define SYST_RVR  0xE000E014u
#define SYST_CVR  0xE000E018u
#define TICK_MASK 0xFFFFFFu

#define CALIBRATION_LOOPS 1000000u

enum {
    FRONT_END,
    PHONE_LOOP,
    SEARCH,
    ALL,
    WORST_CALL,
    FINISH,
    CALIBRATION,
    STACK,
    COUNT
};

static uint32_t input, output, measured[COUNT];

static uint32_t semihost(uint32_t operation, uint32_t argument)
{
    register uint32_t r0 __asm__("r0") = operation, r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

static uint32_t semihost3(uint32_t operation, uint32_t a, uint32_t b, uint32_t c)
{
    const uint32_t block[] = {a, b, c};
    return semihost(operation, (uint32_t)block);
}

bool port_read(void *data, size_t size)
{
    return semihost3(SYS_READ, input, (uint32_t)data, size) == 0;
}

void port_write(const void *data, size_t size)
{
    semihost3(SYS_WRITE, output, (uint32_t)data, size);
}

/* QEMU has put a copy in flash. */
const void *port_image(uint32_t size)
{
    semihost3(SYS_SEEK, input, sizeof size + size, 0);
    return (const void *)BOARD_IMAGE_ADDRESS;
}

void port_write_measurements(void)
{
    const uint32_t count = COUNT;
    measured[STACK] = stack_used();
    port_write(&count, sizeof count);
    port_write(measured, sizeof measured);
    for (size_t i = 0; i < CALIBRATION; i++) {
        measured[i] = 0;
    }
}

static uint32_t add_ticks(size_t stage, uint32_t since)
{
    const uint32_t ticks = (since - reg_read(SYST_CVR)) & TICK_MASK;
    measured[stage] += ticks;
    return ticks;
}

static void add_call(uint32_t since)
{
    const uint32_t ticks = add_ticks(ALL, since);
    measured[WORST_CALL] = ticks > measured[WORST_CALL] ? ticks : measured[WORST_CALL];
}

#define MEASURE(stage, function, parameters, arguments)                                            \
    void __real_##function parameters;                                                             \
    void __wrap_##function parameters                                                              \
    {                                                                                              \
        const uint32_t since = reg_read(SYST_CVR);                                                 \
        __real_##function arguments;                                                               \
        add_ticks(stage, since);                                                                   \
    }

/* clang-format off */
MEASURE(FRONT_END, lx_frontend_analyse, (const lx_frontend *a, lx_fft_scratch *b, int16_t *c), (a, b, c))
MEASURE(PHONE_LOOP, lx_loop_step, (lx_loop *a, const lx_cost *b), (a, b))
MEASURE(SEARCH, lx_viterbi_step, (lx_viterbi *a, const lx_cost *b), (a, b))
MEASURE(FINISH, lx_finish, (lx_recognizer *a, lx_result *b), (a, b))
/* clang-format on */

int __real_lx_feed(lx_recognizer *recognizer, const int16_t *samples, size_t count);
int __wrap_lx_feed(lx_recognizer *recognizer, const int16_t *samples, size_t count)
{
    const uint32_t since = reg_read(SYST_CVR);
    const int error = __real_lx_feed(recognizer, samples, count);
    add_call(since);
    return error;
}

bool __real_lx_listen(lx_recognizer *recognizer, const int16_t **samples, size_t *count,
                      lx_result *result);
bool __wrap_lx_listen(lx_recognizer *recognizer, const int16_t **samples, size_t *count,
                      lx_result *result)
{
    const uint32_t since = reg_read(SYST_CVR);
    const bool ended = __real_lx_listen(recognizer, samples, count, result);
    add_call(since);
    return ended;
}

bool __real_lx_spot(lx_spotter *spotter, const int16_t **samples, size_t *count, lx_result *result);
bool __wrap_lx_spot(lx_spotter *spotter, const int16_t **samples, size_t *count, lx_result *result)
{
    const uint32_t since = reg_read(SYST_CVR);
    const bool found = __real_lx_spot(spotter, samples, count, result);
    add_call(since);
    return found;
}

/* How many ticks two million instructions take. */
static void calibrate(void)
{
    const uint32_t enabled_on_processor_clock = 5;
    reg_write(SYST_RVR, TICK_MASK);
    reg_write(SYST_CVR, 0);
    reg_write(SYST_CSR, enabled_on_processor_clock);
    uint32_t loops = CALIBRATION_LOOPS;
    const uint32_t since = reg_read(SYST_CVR);
    __asm__ volatile(".syntax unified\n1: subs %0, #1\nbne 1b" : "+l"(loops) : : "cc");
    add_ticks(CALIBRATION, since);
}

static void leave(bool succeeded)
{
    const uint32_t application_exit = 0x20026, run_time_error = 0x20023;
    semihost(SYS_EXIT, succeeded ? application_exit : run_time_error);
}

void on_fault(void)
{
    leave(false);
}

int main(void)
{
    const uint32_t read_binary = 1, write_binary = 5;
    input = semihost3(SYS_OPEN, (uint32_t)"input", read_binary, 5);
    output = semihost3(SYS_OPEN, (uint32_t)"output", write_binary, 6);
    calibrate();
    leave(harness_run());
    return 0;
}
