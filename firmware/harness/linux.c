/* The harness as a Linux program, on standard input and output. */
#include "harness.h"

#ifdef __riscv /* built bare, with no C library to make the calls */

static long system_call(long number, long first, const void *second, size_t third)
{
    register long a0 __asm__("a0") = first, a7 __asm__("a7") = number;
    register const void *a1 __asm__("a1") = second;
    register size_t a2 __asm__("a2") = third;
    __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
    return a0;
}

#define read(file, data, size)  system_call(63, file, data, size)
#define write(file, data, size) system_call(64, file, data, size)

void _start(void)
{
    system_call(93, !harness_run(), NULL, 0);
}

#elif defined(__XTENSA__) /* the same */

/* In xtensa/system_call.s. */
long system_call(long number, long first, const void *second, size_t third);

#define read(file, data, size)  system_call(12, file, data, size)
#define write(file, data, size) system_call(13, file, data, size)

void start(void)
{
    system_call(118, !harness_run(), NULL, 0);
}

#else

#include <unistd.h>

int main(void)
{
    return !harness_run();
}

#endif

/* Both streams are files, which are never read or written in part. */
bool port_read(void *data, size_t size)
{
    return read(0, data, size) == (long)size;
}

void port_write(const void *data, size_t size)
{
    (void)!write(1, data, size);
}

const void *port_image(uint32_t size)
{
    static uint32_t image[2u << 20];
    return size <= sizeof image && port_read(image, size) ? image : NULL;
}

void port_write_measurements(void)
{
    const uint32_t none = 0;
    port_write(&none, sizeof none);
}
