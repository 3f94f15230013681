/* The STM32F405's drivers, against the fake. Built with an 8 MHz crystal, or for the Feather. */
#include <string.h>

#include "audio.h"
#include "board.h"
#include "check.h"
#include "stm32_fake.h"
#include "stm32f405.h"

static void boot(fake_faults with)
{
    fake_reset(with);
    serial_start(clock_start());
    CHECK(abs((int)fake_baud() - 115200) < 300);
}

static void check_pin(uint32_t port, uint32_t pin, uint32_t function)
{
    CHECK((fake_peek(port) >> 2 * pin & 3) == 2);
    CHECK((fake_peek(port + 0x24) >> 4 * (pin - 8) & 15) == function);
}

static void clocks(void)
{
    boot((fake_faults){0});
    CHECK(fake_processor_hz() == 168000000 && fake_peek(0x40023804) & BIT(22));
    boot((fake_faults){.no_crystal = true});
    CHECK(fake_processor_hz() == 168000000 && board_microphone_start());
    CHECK(fake_sample_rate() == 16000);
    boot((fake_faults){.no_pll = true, .no_i2s_pll = true});
    CHECK(fake_processor_hz() == 16000000 && !board_microphone_start());
}

static void serial(void)
{
    boot((fake_faults){.serial_stuck = true});
    board_serial_write('a');
    CHECK(fake_sent == 0);
    boot((fake_faults){0});
#ifdef BOARD_FEATHER
    check_pin(0x40020400, 10, 7);
    check_pin(0x40020400, 11, 7);
    CHECK(fake_peek(0x40020000) == 0); /* PA9 and PA10 are USB's */
#else
    check_pin(0x40020000, 9, 7);
    check_pin(0x40020000, 10, 7);
#endif
    board_serial_write('b');
    CHECK(fake_sent == 'b' && board_serial_read() == -1);

    /* A flood fills the queue and one more byte in the USART. After that, the line recovers. */
    for (int i = 0; i < 1000; i++) {
        if (fake_receive((uint8_t)i)) {
            on_serial_interrupt();
        }
    }
    for (int i = 0; i < 256; i++) {
        CHECK(board_serial_read() == i);
    }
    CHECK(board_serial_read() == -1 && fake_receive(9));
    on_serial_interrupt();
    CHECK(board_serial_read() == 0 && board_serial_read() == -1);
}

static void flash(void)
{
    const uint32_t words[] = {0x11223344, 0xAABBCCDD}, firmware_bytes = 65536;
    uint32_t sectors = 0;
    boot((fake_faults){0});
    for (uint32_t at = 0; at < board_flash_size(); at = board_flash_block_end(at), sectors++) {
        const uint32_t start = firmware_bytes + at,
                       end = firmware_bytes + board_flash_block_end(at);
        memset(fake_flash, 0, sizeof fake_flash);
        CHECK(board_flash_erase(at) && fake_flash_locked_and_cache_clean());
        CHECK(!fake_flash[start - 1] && fake_flash[start] == 0xFF && fake_flash[end - 1] == 0xFF);
        CHECK(end == sizeof fake_flash || !fake_flash[end]);
        CHECK(board_flash_program(at + 8, words, 2) && fake_flash_locked_and_cache_clean());
        CHECK(memcmp(fake_flash + start + 8, words, sizeof words) == 0);
    }
    CHECK(sectors == 8);

    faults.flash_protected = true;
    CHECK(!board_flash_erase(0) && !board_flash_program(0, words, 2));
    CHECK(fake_flash_locked_and_cache_clean());
    faults.flash_protected = false;
    CHECK(board_flash_erase(0));
    faults.flash_stuck = true;
    CHECK(!board_flash_erase(0) && !board_flash_program(0, words, 2));
}

static void play(int32_t level, size_t frames, bool interrupts_run)
{
    while (frames-- > 0) {
        if (fake_i2s_frame(level) && interrupts_run) {
            on_microphone_interrupt();
        }
    }
}

static void microphone(void)
{
    const int32_t levels[] = {0, 32, -32, 123456, -123456, 1 << 21, -(1 << 23)};
    const int16_t expected[] = {0, 1, -1, 3858, -3858, INT16_MAX, INT16_MIN};
    const int16_t *samples;
    boot((fake_faults){0});
    CHECK(board_microphone_start() && fake_sample_rate() == 16000);
#ifdef BOARD_FEATHER
    check_pin(0x40020400, 9, 5);
#else
    check_pin(0x40020400, 12, 5);
#endif
    check_pin(0x40020400, 13, 5);
    check_pin(0x40020400, 15, 5);
    for (size_t i = 0; i < sizeof levels / sizeof *levels; i++) {
        play(levels[i], 16, true);
        CHECK(audio_peek(&samples) == 16 && samples[0] == expected[i] &&
              samples[15] == expected[i]);
        audio_drop(16);
    }
    CHECK(audio_overruns() == 0 && audio_right_channel_was_live());

    play(0, 63, false); /* as while flash is erased */
    play(0, 17, true);
    CHECK(audio_overruns() == 1);
    play(0, 3 * BOARD_AUDIO_SAMPLES, true); /* as when the main loop is stuck */
    CHECK(audio_overruns() == 2);
}

int main(void)
{
    clocks();
    serial();
    flash();
    microphone();
    return 0;
}
