/* An SPI NOR chip of up to 16 MiB. The controller shows it as memory, except in user mode, when
 * each byte written to or read from that memory goes over the bus as it is. */
#include "board.h"
#include "cortex_m.h"

#define FMC_CONFIG      0x7E620000u
#define FMC_CE0_CONTROL 0x7E620010u

#define CONFIG_CE0_WRITABLE BIT(16)
#define CONTROL_MEMORY      0u
#define CONTROL_SELECTED    3u
#define CONTROL_DESELECTED  7u

#define PAGE_PROGRAM 0x02
#define READ_STATUS  0x05
#define WRITE_ENABLE 0x06
#define SECTOR_ERASE 0x20
#define READ_ID      0x9F

#define STATUS_BUSY    0x01
#define PAGE_BYTES     256u
#define SECTOR_BYTES   4096u
#define FIRMWARE_BYTES 65536u
#define POLLS          4000000u /* a poll takes 16 clocks; a sector up to 400 ms */

#define BUS (*(volatile uint8_t *)BOARD_IMAGE_ADDRESS)

/* A real board boots from the start of this chip, and QEMU from a file. So that an update does not
 * erase the firmware, images start later if the chip begins as the firmware does. */
static uint32_t reserved_bytes(void)
{
    extern const char stack_top[];
    return reg_read(BOARD_IMAGE_ADDRESS) == (uint32_t)stack_top ? FIRMWARE_BYTES : 0;
}

static void send_command(uint8_t command)
{
    reg_set(FMC_CONFIG, CONFIG_CE0_WRITABLE);
    reg_write(FMC_CE0_CONTROL, CONTROL_DESELECTED);
    reg_write(FMC_CE0_CONTROL, CONTROL_SELECTED);
    BUS = command;
}

static void end_command(void)
{
    reg_write(FMC_CE0_CONTROL, CONTROL_DESELECTED);
    reg_write(FMC_CE0_CONTROL, CONTROL_MEMORY);
    memory_barrier();
}

static bool change(uint8_t command, uint32_t offset, const uint8_t *bytes, size_t size)
{
    offset += reserved_bytes();
    send_command(WRITE_ENABLE);
    end_command();
    send_command(command);
    for (int32_t shift = 16; shift >= 0; shift -= 8) {
        BUS = (uint8_t)(offset >> shift);
    }
    for (size_t i = 0; i < size; i++) {
        BUS = bytes[i];
    }
    end_command();

    bool busy = true;
    for (uint32_t poll = 0; busy && poll < POLLS; poll++) {
        send_command(READ_STATUS);
        busy = BUS & STATUS_BUSY;
        end_command();
    }
    return !busy;
}

const uint8_t *board_flash(void)
{
    return (const uint8_t *)BOARD_IMAGE_ADDRESS + reserved_bytes();
}

uint32_t board_flash_size(void)
{
    static uint32_t size;
    if (size == 0) {
        uint8_t id[3]; /* maker, type, and the logarithm of the size */
        send_command(READ_ID);
        for (size_t i = 0; i < sizeof id; i++) {
            id[i] = BUS;
        }
        end_command();
        size = id[2] < 16 || id[2] == 0xFF ? 0 : BIT(id[2] < 24 ? id[2] : 24) - reserved_bytes();
    }
    return size;
}

uint32_t board_flash_block_end(uint32_t offset)
{
    return (offset / SECTOR_BYTES + 1) * SECTOR_BYTES;
}

bool board_flash_erase(uint32_t block_start)
{
    return change(SECTOR_ERASE, block_start, NULL, 0);
}

bool board_flash_program(uint32_t offset, const uint32_t *words, size_t count)
{
    const uint8_t *bytes = (const uint8_t *)words;
    for (size_t left = 4 * count; left > 0;) {
        /* A write that ran past the end of a page would wrap round to its start. */
        const size_t room = PAGE_BYTES - offset % PAGE_BYTES, size = left < room ? left : room;
        if (!change(PAGE_PROGRAM, offset, bytes, size)) {
            return false;
        }
        offset += size;
        bytes += size;
        left -= size;
    }
    return true;
}
