#include <string.h>

#include "check.h"
#include "cortex_m.h"
#include "stm32_fake.h"

/* The USART's place, its bus's prescaler, and its bits for the clock and the interrupt. */
#ifdef BOARD_FEATHER
#define CRYSTAL_HZ      12000000u
#define USART           0x4800
#define USART_PRESCALER FIELD(RCC + 8, 10, 3)
#define USART_CLOCKED   FIELD(RCC + 0x40, 18, 1)
#define USART_INTERRUPT BIT(7)
#else
#define CRYSTAL_HZ      8000000u
#define USART           0x11000
#define USART_PRESCALER FIELD(RCC + 8, 13, 3)
#define USART_CLOCKED   FIELD(RCC + 0x44, 4, 1)
#define USART_INTERRUPT BIT(5)
#endif

enum {
    RCC = 0x23800,
    FLASH = 0x23C00,
    SPI2 = 0x3800,
    DMA1 = 0x26000
};

fake_faults faults;
uint8_t fake_flash[1024 * 1024];
int fake_sent;

static uint32_t peripherals[0x27000 / 4], enabled_interrupts[2];
static uint32_t keys, busy_reads, dma_position;
static bool cache_stale;
static volatile uint16_t *dma_memory;

#define AT(offset)                peripherals[(offset) / 4]
#define FIELD(offset, low, width) (AT(offset) >> (low) & (BIT(width) - 1))

void fake_reset(fake_faults with)
{
    faults = with;
    memset(peripherals, 0, sizeof peripherals);
    memset(enabled_interrupts, 0, sizeof enabled_interrupts);
    keys = busy_reads = dma_position = 0;
    AT(RCC + 4) = 0x24003010;
    AT(RCC + 0x84) = 0x20003000;
    AT(FLASH + 0x10) = BIT(31);
    AT(USART) = faults.serial_stuck ? 0 : BIT(7);
}

static uint32_t pll_input_hz(void)
{
    return (FIELD(RCC + 4, 22, 1) ? CRYSTAL_HZ : 16000000) / FIELD(RCC + 4, 0, 6);
}

uint32_t fake_processor_hz(void)
{
    const uint32_t pll_hz = pll_input_hz() * FIELD(RCC + 4, 6, 9) / (2 * FIELD(RCC + 4, 16, 2) + 2);
    return FIELD(RCC + 8, 2, 2) == 2 ? pll_hz : 16000000;
}

static uint32_t bus_hz(uint32_t prescaler)
{
    return fake_processor_hz() >> (prescaler < 4 ? 0 : prescaler - 3);
}

uint32_t fake_baud(void)
{
    return bus_hz(USART_PRESCALER) / AT(USART + 8);
}

uint32_t fake_sample_rate(void)
{
    const uint32_t hz = pll_input_hz() * FIELD(RCC + 0x84, 6, 9) / FIELD(RCC + 0x84, 28, 3);
    return hz / (64 * (2 * FIELD(SPI2 + 0x20, 0, 8) + FIELD(SPI2 + 0x20, 8, 1)));
}

static void write_clock(uint32_t offset, uint32_t value)
{
    CHECK(offset != RCC + 4 || (!FIELD(RCC, 24, 1) && value >> 29 == 1));
    CHECK(offset != RCC + 0x84 || !FIELD(RCC, 26, 1));
    AT(offset) = value;
    const uint32_t dead = (faults.no_crystal ? BIT(16) : 0) | (faults.no_pll ? BIT(24) : 0) |
                          (faults.no_i2s_pll ? BIT(26) : 0);
    AT(RCC) |= (AT(RCC) & (BIT(16) | BIT(24) | BIT(26)) & ~dead) << 1;
    if (FIELD(RCC, 24, 1)) {
        CHECK(!FIELD(RCC + 4, 22, 1) || FIELD(RCC, 17, 1));
        CHECK(pll_input_hz() >= 1000000 && pll_input_hz() <= 2000000);
        CHECK(pll_input_hz() * FIELD(RCC + 4, 6, 9) <= 432000000);
    }
    CHECK(FIELD(RCC + 8, 0, 2) != 2 || FIELD(RCC, 25, 1));
    AT(RCC + 8) = (AT(RCC + 8) & ~12u) | FIELD(RCC + 8, 0, 2) << 2;
    CHECK(fake_processor_hz() <= 30000000 * (FIELD(FLASH, 0, 3) + 1));
    CHECK(bus_hz(FIELD(RCC + 8, 10, 3)) <= 42000000 && bus_hz(FIELD(RCC + 8, 13, 3)) <= 84000000);
}

static bool start_flash_operation(void)
{
    CHECK(!busy_reads && !FIELD(FLASH + 0x10, 31, 1) && FIELD(FLASH + 0x10, 8, 2) == 2);
    busy_reads = 3;
    cache_stale = true;
    AT(FLASH + 0xC) |= faults.flash_protected ? BIT(4) : 0;
    return !faults.flash_protected;
}

static void write_flash_register(uint32_t offset, uint32_t value)
{
    static const uint32_t sector_kib[] = {0,   16,  32,  48,  64,  128, 256,
                                          384, 512, 640, 768, 896, 1024};
    if (offset == FLASH) {
        CHECK(!(value & BIT(12)) || !((value | AT(FLASH)) & BIT(10)));
        cache_stale &= !(value & BIT(12));
        AT(FLASH) = value;
    } else if (offset == FLASH + 4) {
        CHECK(FIELD(FLASH + 0x10, 31, 1) && value == (keys++ % 2 ? 0xCDEF89AB : 0x45670123));
        AT(FLASH + 0x10) &= keys % 2 ? ~0u : ~BIT(31);
    } else if (offset == FLASH + 0xC) {
        AT(offset) &= ~value;
    } else if (!FIELD(offset, 31, 1)) {
        CHECK(!busy_reads);
        AT(offset) = value & ~BIT(16);
        const uint32_t sector = FIELD(offset, 3, 4);
        if (value & BIT(16) && start_flash_operation()) {
            CHECK(FIELD(offset, 0, 3) == 2 && sector >= 2 && sector < 12);
            memset(fake_flash + 1024 * sector_kib[sector], 0xFF,
                   1024 * (sector_kib[sector + 1] - sector_kib[sector]));
        }
    }
}

bool fake_flash_locked_and_cache_clean(void)
{
    return FIELD(FLASH + 0x10, 31, 1) && !cache_stale && FIELD(FLASH, 10, 1);
}

static void check_clocked(uint32_t offset)
{
    const uint32_t base = offset & ~0x3FFu;
    CHECK(base != USART || USART_CLOCKED);
    CHECK(base != SPI2 || FIELD(RCC + 0x40, 14, 1));
    CHECK(base != DMA1 || FIELD(RCC + 0x30, 21, 1));
    CHECK(base != 0x20000 || FIELD(RCC + 0x30, 0, 1));
    CHECK(base != 0x20400 || FIELD(RCC + 0x30, 1, 1));
}

void reg_write(uint32_t address, uint32_t value)
{
    const uint32_t offset = address - 0x40000000;
    if (address >= 0xE000E200) {
        return; /* the tests raise the interrupts themselves */
    }
    if (address >= 0xE000E100) {
        uint32_t *word = &enabled_interrupts[address / 4 % 2];
        *word = address < 0xE000E180 ? *word | value : *word & ~value;
    } else if (address >> 20 == 0x080) {
        CHECK(FIELD(FLASH + 0x10, 0, 3) == 1 && address % 4 == 0);
        const bool allowed = start_flash_operation();
        for (uint32_t i = 0; allowed && i < 4; i++) {
            fake_flash[address % sizeof fake_flash + i] &= (uint8_t)(value >> 8 * i);
        }
    } else if ((offset & ~0x3FFu) == RCC) {
        write_clock(offset, value);
    } else if ((offset & ~0x3FFu) == FLASH) {
        write_flash_register(offset, value);
    } else if (offset == DMA1 + 8) {
        AT(DMA1) &= ~value;
    } else if (offset == USART + 4) {
        CHECK(FIELD(USART, 7, 1) && FIELD(USART + 0xC, 13, 1) && FIELD(USART + 0xC, 3, 1));
        fake_sent = (int)value;
    } else {
        check_clocked(offset);
        CHECK(offset <= DMA1 + 0x58 || !FIELD(DMA1 + 0x58, 0, 1));
        CHECK(offset != SPI2 + 0x20 || !FIELD(SPI2 + 0x1C, 10, 1));
        AT(offset) = value;
    }
}

uint32_t reg_read(uint32_t address)
{
    const uint32_t offset = address - 0x40000000;
    if (offset == FLASH + 0xC && busy_reads) {
        busy_reads -= !faults.flash_stuck;
        return BIT(16);
    }
    check_clocked(offset);
    AT(USART) &= offset == USART + 4 ? ~(BIT(3) | BIT(5)) : ~0u;
    return AT(offset);
}

uint32_t fake_peek(uint32_t address)
{
    return AT(address - 0x40000000);
}

uint32_t bus_address(const volatile void *memory)
{
    dma_memory = (volatile uint16_t *)(uintptr_t)memory;
    return 0x20001000;
}

void memory_barrier(void)
{
}

bool fake_receive(uint8_t byte)
{
    AT(USART + 4) = FIELD(USART, 5, 1) ? AT(USART + 4) : byte;
    AT(USART) |= FIELD(USART, 5, 1) ? BIT(3) : BIT(5);
    return FIELD(USART + 0xC, 2, 1) && FIELD(USART + 0xC, 5, 1) &&
           enabled_interrupts[1] & USART_INTERRUPT;
}

bool fake_i2s_frame(int32_t left_24_bits)
{
    /* Master receive, Philips, 24 bits in 32; channel 0, half-words, circular, into memory. */
    CHECK(AT(SPI2 + 0x1C) == 0xF03 && FIELD(SPI2 + 4, 0, 1) && FIELD(RCC, 27, 1));
    CHECK((AT(DMA1 + 0x58) & ~(3u << 16)) == 0x2D19);
    CHECK(AT(DMA1 + 0x60) == 0x4000380C && AT(DMA1 + 0x64) == 0x20001000);
    const uint32_t slot = (uint32_t)left_24_bits << 8, length = AT(DMA1 + 0x5C);
    const uint16_t halves[] = {(uint16_t)(slot >> 16), (uint16_t)slot, 0x1234, 0x5600};
    for (size_t i = 0; i < 4; i++) {
        dma_memory[dma_position++] = halves[i];
        AT(DMA1) |= dma_position == length / 2 ? BIT(26) : dma_position == length ? BIT(27) : 0;
        dma_position %= length;
    }
    return AT(DMA1) && enabled_interrupts[0] & BIT(14);
}
