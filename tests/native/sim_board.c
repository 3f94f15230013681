/* The firmware as a Linux program: the serial line is standard input and output.
 *
 * Arguments: the flash file, its block size, when to cut the power, and optionally a file of raw
 * samples. The microphone plays that file, in bursts of a given size, when SIGUSR1 arrives,
 * and then whatever is added to it. */
#define _POSIX_C_SOURCE 200809L
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

#include "app.h"
#include "audio.h"
#include "board.h"
#include "check.h"
#include "sim_flash.h"

static FILE *microphone;
static volatile sig_atomic_t playing;

void board_init(void)
{
}

void board_idle(void)
{
    struct pollfd line = {STDIN_FILENO, POLLIN, 0};
    fflush(stdout);
    poll(&line, 1, 20);
}

uint32_t board_stack_used(void)
{
    return 0;
}

int board_serial_read(void)
{
    static uint8_t buffer[4096];
    static ssize_t filled, taken;
    struct pollfd line = {STDIN_FILENO, POLLIN, 0};
    if (taken == filled) {
        if (poll(&line, 1, 0) <= 0) {
            return -1;
        }
        if ((filled = read(STDIN_FILENO, buffer, sizeof buffer)) <= 0) {
            exit(0);
        }
        taken = 0;
    }
    return buffer[taken++];
}

void board_serial_write(uint8_t byte)
{
    putchar(byte);
}

bool board_microphone_start(void)
{
    return microphone != NULL;
}

void app_on_result(lx_recognizer *recognizer, const lx_result *result)
{
    (void)recognizer;
    fprintf(stderr, "hook: %s\n", result->word ? result->word : "?");
}

static void play(int signal_number)
{
    playing = signal_number;
}

int main(int count, char **arguments)
{
    CHECK(count == 4 || count == 6);
    const int file = open(arguments[1], O_RDWR);
    const size_t size = (size_t)lseek(file, 0, SEEK_END);
    uint8_t *flash = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    CHECK(flash != MAP_FAILED);
    sim_flash_attach(flash, (uint32_t)size, (uint32_t)atoi(arguments[2]),
                     (uint32_t)atoi(arguments[3]));
    microphone = count == 6 ? fopen(arguments[4], "rb") : NULL;
    signal(SIGUSR1, play);

    app_start();
    for (;;) {
        int16_t samples[16];
        for (int i = 0; playing && i < atoi(arguments[5]) / 16; i++) {
            clearerr(microphone);
            audio_push(samples, fread(samples, sizeof *samples, 16, microphone));
        }
        if (!app_poll()) {
            board_idle();
        }
    }
}
