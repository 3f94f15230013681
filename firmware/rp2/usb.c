/* The USB controller, as a full-speed device with one buffer for each pipe. */
#include <string.h>

#include "usb.h"

#define DPRAM                  0x50100000u
#define DPRAM_BYTES            4096u
#define ENDPOINT_CONTROL(pipe) (DPRAM + 4u * (pipe))
#define BUFFER_CONTROL(pipe)   (DPRAM + 0x80u + 4u * (pipe))

#define ENDPOINT_ENABLED   (BIT(31) | BIT(29)) /* with an interrupt for each packet */
#define ENDPOINT_BULK      (2u << 26)
#define ENDPOINT_INTERRUPT (3u << 26)

#define BUFFER_LENGTH    0x3FFu
#define BUFFER_AVAILABLE BIT(10)
#define BUFFER_STALL     BIT(11)
#define BUFFER_DATA1     BIT(13)
#define BUFFER_FULL      BIT(15)

#define USB_ADDR_ENDP    0x50110000u
#define USB_MAIN_CTRL    0x50110040u
#define USB_SIE_CTRL     0x5011004Cu
#define USB_SIE_STATUS   0x50110050u
#define USB_BUFF_STATUS  0x50110058u
#define USB_EP_STALL_ARM 0x50110068u
#define USB_MUXING       0x50110074u
#define USB_PWR          0x50110078u
#define USB_INTE         0x50110090u
#define USB_INTS         0x50110098u

#define MAIN_CTRL_CONTROLLER_EN BIT(0)
#define SIE_CTRL_PULLUP_EN      BIT(16)
#define SIE_CTRL_EP0_INT_1BUF   BIT(29)
#define SIE_STATUS_SUSPENDED    BIT(4)
#define SIE_STATUS_RESUME       BIT(11)
#define SIE_STATUS_SETUP_REC    BIT(17)
#define SIE_STATUS_BUS_RESET    BIT(19)
#define MUXING_TO_PHY           BIT(0)
#define MUXING_SOFTCON          BIT(3)
#define PWR_ASSUME_VBUS         (BIT(2) | BIT(3))
#define INT_BUFF_STATUS         BIT(4)
#define INT_BUS_RESET           BIT(12)
#define INT_DEV_SUSPEND         BIT(14)
#define INT_DEV_RESUME          BIT(15)
#define INT_SETUP_REQ           BIT(16)

static bool next_is_data1[PIPES];

/* The controller fixes the one that endpoint 0 uses both ways. */
static uint32_t buffer_of(usb_pipe pipe)
{
    return DPRAM + 0x100u + (pipe <= CONTROL_OUT ? 0 : USB_PACKET_BYTES * pipe);
}

static void enable(usb_pipe pipe, uint32_t kind)
{
    reg_write(ENDPOINT_CONTROL(pipe), ENDPOINT_ENABLED | kind | (buffer_of(pipe) - DPRAM));
}

bool usb_start(void)
{
    if (!peripherals_reset(RESET_USBCTRL)) {
        return false;
    }
    for (uint32_t offset = 0; offset < DPRAM_BYTES; offset += 4) {
        reg_write(DPRAM + offset, 0);
    }
    enable(NOTICE_IN, ENDPOINT_INTERRUPT);
    enable(DATA_IN, ENDPOINT_BULK);
    enable(DATA_OUT, ENDPOINT_BULK);
    reg_write(USB_MUXING, MUXING_TO_PHY | MUXING_SOFTCON);
    reg_write(USB_PWR, PWR_ASSUME_VBUS);
    reg_write(USB_MAIN_CTRL, MAIN_CTRL_CONTROLLER_EN);
    reg_write(USB_INTE,
              INT_BUFF_STATUS | INT_BUS_RESET | INT_DEV_SUSPEND | INT_DEV_RESUME | INT_SETUP_REQ);
    interrupt_enable(USBCTRL_INTERRUPT);
    reg_write(USB_SIE_CTRL, SIE_CTRL_EP0_INT_1BUF | SIE_CTRL_PULLUP_EN);
    return true;
}

void usb_set_address(uint32_t address)
{
    reg_write(USB_ADDR_ENDP, address);
}

void usb_restart_pipe(usb_pipe pipe)
{
    reg_write(BUFFER_CONTROL(pipe), 0);
    next_is_data1[pipe] = false;
}

static void hand_over(usb_pipe pipe, uint32_t control)
{
    control |= next_is_data1[pipe] ? BUFFER_DATA1 : 0;
    next_is_data1[pipe] = !next_is_data1[pipe];
    /* The controller's clock is slower, and must have seen the other bits before this one. */
    reg_write(BUFFER_CONTROL(pipe), control);
    for (uint32_t reads = 0; reads < 8; reads++) {
        (void)reg_read(BUFFER_CONTROL(pipe));
    }
    reg_write(BUFFER_CONTROL(pipe), control | BUFFER_AVAILABLE);
}

void usb_send(usb_pipe pipe, const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size; at += 4) {
        uint32_t word = 0;
        memcpy(&word, bytes + at, size - at < 4 ? size - at : 4);
        reg_write(buffer_of(pipe) + at, word);
    }
    hand_over(pipe, BUFFER_FULL | size);
}

void usb_withdraw(usb_pipe pipe)
{
    if (reg_read(BUFFER_CONTROL(pipe)) & BUFFER_AVAILABLE) {
        reg_write(BUFFER_CONTROL(pipe), 0);
        next_is_data1[pipe] = !next_is_data1[pipe];
    }
}

void usb_expect(usb_pipe pipe)
{
    hand_over(pipe, USB_PACKET_BYTES);
}

static void read_words(void *to, uint32_t address, size_t size)
{
    for (size_t at = 0; at < size; at += 4) {
        const uint32_t word = reg_read(address + at);
        memcpy((uint8_t *)to + at, &word, 4);
    }
}

size_t usb_take(usb_pipe pipe, uint8_t bytes[USB_PACKET_BYTES])
{
    const size_t length = reg_read(BUFFER_CONTROL(pipe)) & BUFFER_LENGTH;
    const size_t size = length < USB_PACKET_BYTES ? length : USB_PACKET_BYTES;
    read_words(bytes, buffer_of(pipe), size);
    return size;
}

void usb_refuse_request(void)
{
    reg_write(USB_EP_STALL_ARM, BIT(CONTROL_IN) | BIT(CONTROL_OUT));
    reg_write(BUFFER_CONTROL(CONTROL_IN), BUFFER_STALL);
    reg_write(BUFFER_CONTROL(CONTROL_OUT), BUFFER_STALL);
}

/* A request ends whichever came before, and both of its later stages start with DATA1. */
usb_setup usb_take_setup(void)
{
    usb_setup setup;
    reg_write(USB_SIE_STATUS, SIE_STATUS_SETUP_REC);
    read_words(&setup, DPRAM, sizeof setup);
    for (usb_pipe pipe = CONTROL_IN; pipe <= CONTROL_OUT; pipe++) {
        usb_restart_pipe(pipe);
        next_is_data1[pipe] = true;
    }
    return setup;
}

usb_events usb_take_events(void)
{
    const uint32_t causes = reg_read(USB_INTS);
    const usb_events events = {.finished = reg_read(USB_BUFF_STATUS),
                               .was_reset = causes & INT_BUS_RESET,
                               .was_suspended = causes & INT_DEV_SUSPEND,
                               .has_resumed = causes & INT_DEV_RESUME,
                               .has_setup = causes & INT_SETUP_REQ};
    reg_write(USB_BUFF_STATUS, events.finished);
    reg_write(USB_SIE_STATUS, (events.was_reset ? SIE_STATUS_BUS_RESET : 0) |
                                  (events.was_suspended ? SIE_STATUS_SUSPENDED : 0) |
                                  (events.has_resumed ? SIE_STATUS_RESUME : 0));
    return events;
}
