/* The serial line, over USB's two data pipes. The host waits while a packet is unread, so no input
 * is lost. Output that nobody is there to read is dropped, and never holds up the listening. */
#include "board.h"
#include "usb.h"

#define CAPACITY 512u /* a power of two */

/* Short packets end a transfer at once, and are too small to meet erratum RP2040-E15. */
#define LARGEST_SENT 48u

/* These wait for whoever first opens the port. A stale word would do harm; they do not. */
#define GREETING_LINES 2u

static volatile uint8_t output[CAPACITY];
static volatile uint32_t written, sent;
static volatile bool is_open, is_sending, has_packet;

static void send_some(void)
{
    uint8_t packet[LARGEST_SENT];
    size_t size = 0;
    if (is_sending || !is_open) {
        return;
    }
    while (size < sizeof packet && sent != written) {
        packet[size++] = output[sent++ % CAPACITY];
    }
    if (size > 0) {
        is_sending = true;
        usb_send(DATA_IN, packet, size);
    }
}

void serial_restart(usb_pipe pipe)
{
    usb_restart_pipe(pipe);
    if (pipe == DATA_OUT) {
        has_packet = false;
        usb_expect(DATA_OUT);
    } else {
        is_sending = false;
        send_some();
    }
}

void serial_set_open(bool open)
{
    if (is_open && !open) {
        sent = written;
    }
    is_open = open;
    send_some();
}

void serial_on_packet(usb_pipe pipe)
{
    if (pipe == DATA_OUT) {
        has_packet = true;
        is_open = true; /* some programs never raise DTR */
    } else {
        is_sending = false;
    }
    send_some();
}

static uint8_t input[USB_PACKET_BYTES];
static size_t received, taken;

bool serial_has_input(void)
{
    return taken < received || has_packet;
}

int board_serial_read(void)
{
    if (taken == received && has_packet) {
        taken = received = 0;
        interrupts_mask(true);
        if (has_packet) { /* unless the bus has just been reset */
            has_packet = false;
            received = usb_take(DATA_OUT, input);
            usb_expect(DATA_OUT);
        }
        interrupts_mask(false);
    }
    return taken < received ? input[taken++] : -1;
}

/* A host that has stopped reading is waited for once, and then not until it reads again. */
static bool wait_for_room(void)
{
    static bool has_given_up;
    for (uint32_t looks = 0; written - sent == CAPACITY; looks++) {
        if (has_given_up || !is_open || looks == SHORT_WAIT) {
            has_given_up = true;
            return false;
        }
    }
    has_given_up = false;
    return true;
}

void board_serial_write(uint8_t byte)
{
    static uint32_t greeting_lines;
    const bool is_greeting = greeting_lines < GREETING_LINES;
    greeting_lines += is_greeting && byte == '\n';
    if ((is_open || is_greeting) && wait_for_room()) {
        interrupts_mask(true);
        output[written++ % CAPACITY] = byte;
        send_some();
        interrupts_mask(false);
    }
}
