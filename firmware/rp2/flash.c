/* The flash chip, a W25Q or its like. It is mapped as memory, except while commands go to it a byte
 * at a time. Interrupts run throughout, since their code is in RAM.
 *
 * The boot ROM can erase and program too, but waits for the chip without bound. */
#include "flash.h"
#include "board.h"
#include "qspi.h"

#define WRITE_STATUS  0x01
#define PAGE_PROGRAM  0x02
#define READ_STATUS   0x05
#define WRITE_ENABLE  0x06
#define SECTOR_ERASE  0x20
#define READ_STATUS_2 0x35

#define STATUS_BUSY   0x01
#define STATUS_2_QUAD 0x02

#define PAGE_BYTES   256u
#define SECTOR_BYTES 4096u
#define POLLS        2000000u /* a poll takes half a microsecond or more; a sector up to 400 ms */

/* The speeds to try, as qspi_map takes them. Some boards' chips are rated for about 31 MHz. */
static const uint8_t dividers[] = {2, 4, 8, 0};
static size_t fastest,
    speed; /* places in that list: the first that passed the test, and this one */

static void map(void)
{
    qspi_map(dividers[speed]);
}

static void begin(uint8_t command)
{
    qspi_select(true);
    qspi_exchange(command);
}

static void end(void)
{
    qspi_select(false);
}

static uint8_t read_status(uint8_t command)
{
    begin(command);
    const uint8_t status = qspi_exchange(0);
    end();
    return status;
}

static void begin_change(uint8_t command)
{
    begin(WRITE_ENABLE);
    end();
    begin(command);
}

static bool finish_change(void)
{
    end();
    for (uint32_t poll = 0; poll < POLLS; poll++) {
        if (!(read_status(READ_STATUS) & STATUS_BUSY)) {
            return true;
        }
    }
    return false;
}

static bool change(uint8_t command, uint32_t offset, const uint8_t *bytes, size_t size)
{
    begin_change(command);
    for (int32_t shift = 16; shift >= 0; shift -= 8) {
        qspi_exchange((uint8_t)((BOARD_IMAGE_ADDRESS - XIP_BASE + offset) >> shift));
    }
    for (size_t i = 0; i < size; i++) {
        qspi_exchange(bytes[i]);
    }
    return finish_change();
}

static void set_speed(size_t wanted)
{
    qspi_unmap();
    speed = wanted;
    map();
}

/* Of the whole firmware, read past the cache. */
static uint32_t firmware_checksum(void)
{
    extern const char firmware_size[];
    const uint32_t end = XIP_NOCACHE_BASE + (uint32_t)firmware_size;
    uint32_t sum = 0;
    for (uint32_t address = XIP_NOCACHE_BASE; address < end; address += 4) {
        sum = sum * 31 + reg_read(address);
    }
    return sum;
}

void flash_start(void)
{
    const size_t plain = sizeof dividers - 1;
    qspi_unmap();
    if (!(read_status(READ_STATUS_2) & STATUS_2_QUAD)) {
        begin_change(WRITE_STATUS);
        qspi_exchange(0);
        qspi_exchange(STATUS_2_QUAD);
        (void)finish_change();
    }
    speed = plain;
    map();
    const uint32_t expected = firmware_checksum();
    set_speed(0);
    while (speed < plain && firmware_checksum() != expected) {
        set_speed(speed + 1);
    }
    fastest = speed;
}

bool board_flash_slow_down(void)
{
    const bool can = speed + 1 < sizeof dividers;
    set_speed(can ? speed + 1 : fastest);
    return can;
}

uint32_t board_flash_kilobytes_per_second(void)
{
    const uint32_t divider = dividers[speed], khz = PROCESSOR_HZ / 1000;
    return divider ? khz / divider / 2 : khz / PLAIN_READ_DIVIDER / 8;
}

const uint8_t *board_flash(void)
{
    return (const uint8_t *)BOARD_IMAGE_ADDRESS;
}

uint32_t board_flash_size(void)
{
    return BOARD_IMAGE_BYTES;
}

uint32_t board_flash_block_end(uint32_t offset)
{
    return (offset / SECTOR_BYTES + 1) * SECTOR_BYTES;
}

bool board_flash_erase(uint32_t block_start)
{
    qspi_unmap();
    const bool done = change(SECTOR_ERASE, block_start, NULL, 0);
    map();
    return done;
}

bool board_flash_program(uint32_t offset, const uint32_t *words, size_t count)
{
    const uint8_t *bytes = (const uint8_t *)words;
    bool done = true;
    qspi_unmap();
    for (size_t left = 4 * count; done && left > 0;) {
        /* A write that ran past the end of a page would wrap round to its start. */
        const size_t room = PAGE_BYTES - offset % PAGE_BYTES, size = left < room ? left : room;
        done = change(PAGE_PROGRAM, offset, bytes, size);
        offset += size;
        bytes += size;
        left -= size;
    }
    map();
    return done;
}
