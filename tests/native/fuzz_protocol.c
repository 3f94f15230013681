/* No bytes on the serial line may crash or hang the firmware.
 *
 * The input is a row of pieces, each with a 16-bit length. If the top bit of that is set the piece
 * is sent as it is; if not, it is framed with a right checksum, to get past the parser. */
#include <string.h>

#include "app.h"
#include "board.h"
#include "check.h"
#include "frames.h"
#include "sim_flash.h"

static uint8_t line[1 << 17];
static size_t queued, taken;
static bool framing;

void board_init(void)
{
}

uint32_t board_stack_used(void)
{
    return 0;
}

int board_serial_read(void)
{
    return taken < queued ? line[taken++] : -1;
}

/* The firmware's own encoder frames the requests. */
void board_serial_write(uint8_t byte)
{
    if (framing) {
        line[queued++] = byte;
    }
}

bool board_microphone_start(void)
{
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint32_t flash[4096];
    memset(flash, 0xFF, sizeof flash);
    sim_flash_attach((uint8_t *)flash, sizeof flash, 1024, 0);
    app_start();
    while (size >= 2) {
        const size_t wanted = (size_t)(data[0] | (data[1] & 0x7F) << 8);
        const size_t length = wanted < size - 2 ? wanted : size - 2;
        frame_header header;
        queued = taken = 0;
        framing = !(data[1] & 0x80) && length >= sizeof header;
        if (framing) {
            memcpy(&header, data + 2, sizeof header);
            frame_send(header, data + 2 + sizeof header, length - sizeof header);
        } else {
            memcpy(line, data + 2, queued = length);
        }
        framing = false;
        while (app_poll()) {
        }
        data += 2 + length;
        size -= 2 + length;
    }
    return 0;
}
