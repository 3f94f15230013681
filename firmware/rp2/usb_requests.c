/* Endpoint 0: what the device says that it is, and the requests of USB 2.0 and of CDC ACM. */
#include <string.h>

#include "usb_requests.h"
#include "usb_serial.h"

/* A request's type, and its number. */
enum {
    GET_DEVICE_STATUS = 0x8000,
    GET_INTERFACE_STATUS = 0x8100,
    GET_ENDPOINT_STATUS = 0x8200,
    CLEAR_ENDPOINT_HALT = 0x0201,
    SET_ADDRESS = 0x0005,
    GET_DESCRIPTOR = 0x8006,
    GET_CONFIGURATION = 0x8008,
    SET_CONFIGURATION = 0x0009,
    SET_LINE_CODING = 0x2120,
    GET_LINE_CODING = 0xA121,
    SET_CONTROL_LINE_STATE = 0x2122
};

#define LINE_STATE_DTR 1u

#define HALF(value)      ((value) & 0xFF), ((value) >> 8)
#define ADDRESS_OF(pipe) ((pipe) / 2 | ((pipe) % 2 ? 0 : 0x80))

/* clang-format off */
static const uint8_t device[] = {
    18, 1, HALF(0x0200), 2, 2, 0, USB_PACKET_BYTES, /* USB 2.0; communications, ACM */
    HALF(0x2E8A), HALF(0x000A), HALF(0x0100),       /* Raspberry Pi's IDs for a serial port */
    1, 1, 0, 1,                                     /* one name; one configuration */
};

static const uint8_t configuration[] = {
    9, 2, HALF(67), 2, 1, 0, 0x80, 50, /* two interfaces; 100 mA from the bus */
    9, 4, 0, 0, 1, 2, 2, 0, 0,         /* interface 0 controls the line */
    5, 0x24, 0, HALF(0x0120),          /* CDC 1.2 */
    5, 0x24, 1, 0, 1,                  /* no calls */
    4, 0x24, 2, 2,                     /* line coding and line state */
    5, 0x24, 6, 0, 1,                  /* the two belong together */
    7, 5, ADDRESS_OF(NOTICE_IN), 3, HALF(16), 255,
    9, 4, 1, 0, 2, 0x0A, 0, 0, 0,      /* interface 1 carries the data */
    7, 5, ADDRESS_OF(DATA_OUT), 2, HALF(USB_PACKET_BYTES), 0,
    7, 5, ADDRESS_OF(DATA_IN), 2, HALF(USB_PACKET_BYTES), 0,
};

static const uint8_t languages[] = {4, 3, HALF(0x0409)};
static const uint8_t name[] = {16, 3, 'L', 0, 'e', 0, 's', 0, 's', 0, 'i', 0, 'c', 0, 'o', 0};
/* clang-format on */

static usb_setup current;
static const uint8_t *unsent;
static size_t unsent_size;
static uint8_t configured;
static uint8_t line_coding[7] = {0x00, 0xC2, 0x01, 0, 0, 0, 8}; /* kept only to be read back */

static uint32_t request_of(usb_setup setup)
{
    return (uint32_t)setup.type << 8 | setup.request;
}

static void send_next_packet(void)
{
    const size_t size = unsent_size < USB_PACKET_BYTES ? unsent_size : USB_PACKET_BYTES;
    usb_send(CONTROL_IN, unsent, size);
    unsent += size;
    unsent_size -= size;
}

/* No answer here is a whole number of packets, so none needs an empty one to end it. */
static void answer(const uint8_t *bytes, size_t size)
{
    unsent = bytes;
    unsent_size = size < current.length ? size : current.length;
    send_next_packet();
    usb_expect(CONTROL_OUT); /* the host's acknowledgement */
}

static void acknowledge(void)
{
    usb_send(CONTROL_IN, NULL, 0);
}

static void describe(uint32_t kind_and_index)
{
    static const struct {
        uint16_t kind_and_index, size;
        const uint8_t *bytes;
    } descriptors[] = {{0x100, sizeof device, device},
                       {0x200, sizeof configuration, configuration},
                       {0x300, sizeof languages, languages},
                       {0x301, sizeof name, name}};
    for (size_t i = 0; i < sizeof descriptors / sizeof *descriptors; i++) {
        if (descriptors[i].kind_and_index == kind_and_index) {
            answer(descriptors[i].bytes, descriptors[i].size);
            return;
        }
    }
    usb_refuse_request();
}

static void configure(uint8_t number)
{
    configured = number;
    serial_set_open(false);
    serial_restart(DATA_IN);
    serial_restart(DATA_OUT);
}

static void on_bus_reset(void)
{
    usb_set_address(0);
    current = (usb_setup){0};
    unsent_size = 0;
    configure(0);
}

static void on_setup(usb_setup setup)
{
    static const uint8_t nothing_to_report[2] = {0, 0};
    current = setup;
    unsent_size = 0;
    switch (request_of(setup)) {
    case GET_DEVICE_STATUS:
    case GET_INTERFACE_STATUS:
    case GET_ENDPOINT_STATUS:
        answer(nothing_to_report, sizeof nothing_to_report);
        break;
    case GET_DESCRIPTOR:
        describe(setup.value);
        break;
    case GET_CONFIGURATION:
        answer(&configured, 1);
        break;
    case GET_LINE_CODING:
        answer(line_coding, sizeof line_coding);
        break;
    case SET_LINE_CODING:
        usb_expect(CONTROL_OUT);
        break;
    case SET_ADDRESS: /* it takes effect after the acknowledgement */
        acknowledge();
        break;
    case SET_CONFIGURATION:
        configure(setup.value != 0);
        acknowledge();
        break;
    case CLEAR_ENDPOINT_HALT:
        if (setup.index == ADDRESS_OF(DATA_IN) || setup.index == ADDRESS_OF(DATA_OUT)) {
            serial_restart(setup.index == ADDRESS_OF(DATA_IN) ? DATA_IN : DATA_OUT);
        }
        acknowledge();
        break;
    case SET_CONTROL_LINE_STATE:
        serial_set_open(setup.value & LINE_STATE_DTR);
        acknowledge();
        break;
    default:
        usb_refuse_request();
    }
}

static void on_packet(usb_pipe pipe)
{
    if (pipe == CONTROL_IN && unsent_size > 0) {
        send_next_packet();
    } else if (pipe == CONTROL_IN && request_of(current) == SET_ADDRESS) {
        usb_set_address(current.value & 0x7Fu);
    } else if (pipe == CONTROL_OUT && request_of(current) == SET_LINE_CODING) {
        uint8_t packet[USB_PACKET_BYTES];
        if (usb_take(CONTROL_OUT, packet) == sizeof line_coding) {
            memcpy(line_coding, packet, sizeof line_coding);
        }
        acknowledge();
    }
}

/* Finished packets go first: they belong to the time before a reset or a new request. */
void on_usb_interrupt(void)
{
    const usb_events events = usb_take_events();
    for (usb_pipe pipe = CONTROL_IN; pipe < PIPES; pipe++) {
        if (events.finished & BIT(pipe)) {
            (pipe <= CONTROL_OUT ? on_packet : serial_on_packet)(pipe);
        }
    }
    if (events.was_suspended) {
        serial_set_suspended(true);
    }
    if (events.has_resumed || events.was_reset || events.has_setup) {
        serial_set_suspended(false);
    }
    if (events.was_reset) {
        on_bus_reset();
    }
    if (events.has_setup) {
        on_setup(usb_take_setup());
    }
}
