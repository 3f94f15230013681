/* The serial line, over USB's two data pipes. The host waits while a packet is unread, so no input
 * is lost. Output that nobody is there to read is dropped, and never holds up the listening. */
#include "usb_serial.h"
#include "board.h"

#define CAPACITY 512u /* a power of two */

/* Short packets end a transfer at once, and are too small to meet erratum RP2040-E15. */
#define LARGEST_SENT 48u

/* Programs such as pyserial empty their input just after they open the port. */
#define GREETING_DELAY_US 100000u

static volatile uint8_t output[CAPACITY];
static volatile uint32_t written, sent, opened_at;
static volatile bool is_open, is_suspended, is_sending, has_packet, wants_greeting;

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
    is_open = wants_greeting = open;
    opened_at = board_microseconds();
    send_some();
}

/* A word that waited for a sleeping host would arrive stale. */
void serial_set_suspended(bool suspended)
{
    is_suspended = suspended;
    if (suspended) {
        sent = written;
        usb_withdraw(DATA_IN);
        is_sending = false;
    }
}

bool board_serial_was_opened(void)
{
    interrupts_mask(true);
    const bool is_due = wants_greeting && board_microseconds() - opened_at >= GREETING_DELAY_US;
    wants_greeting = wants_greeting && !is_due;
    interrupts_mask(false);
    return is_due;
}

void serial_on_packet(usb_pipe pipe)
{
    if (pipe == DATA_OUT) {
        has_packet = true;
        is_suspended = false;
        if (!is_open) { /* some programs never raise DTR */
            serial_set_open(true);
        }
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
    if (wait_for_room()) {
        interrupts_mask(true);
        if (is_open && !is_suspended) {
            output[written++ % CAPACITY] = byte;
            send_some();
        }
        interrupts_mask(false);
    }
}
