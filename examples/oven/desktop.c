/* Stand-ins for the oven's hardware. The microphone is standard input, with 16 kHz mono 16-bit
 * samples. Each argument is a time, in seconds, at which the button is pressed. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "oven.h"

#define CHUNK               160
#define CHARACTERS_A_SECOND 10.0

static double now, speaks_until;

void speaker_say(const char *prompt)
{
    printf("%.2f says: %s\n", now, prompt);
    speaks_until = now + (double)strlen(prompt) / CHARACTERS_A_SECOND;
}

bool speaker_is_busy(void)
{
    return now < speaks_until;
}

void heater_set(int celsius)
{
    printf("%.2f heater: %d\n", now, celsius);
}

int main(int argc, char **argv)
{
    int error = oven_start(), press = 1;
    if (error) {
        fprintf(stderr, "%s\n", lx_error_text(error));
        return 1;
    }
    int16_t chunk[CHUNK];
    for (size_t count; (count = fread(chunk, sizeof *chunk, CHUNK, stdin)) > 0;) {
        now += (double)count / LX_SAMPLE_RATE;
        for (; press < argc && strtod(argv[press], NULL) <= now; press++) {
            oven_button_pressed();
        }
        oven_hear(chunk, count);
    }
    return 0;
}
