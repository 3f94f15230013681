/* The functions of board.h that a port may leave out. */
#include "board.h"

__attribute__((weak)) uint32_t board_microseconds(void)
{
    return 0;
}

__attribute__((weak)) void board_led(bool lit)
{
    (void)lit;
}

__attribute__((weak)) bool board_serial_was_opened(void)
{
    return false;
}

__attribute__((weak)) bool board_flash_slow_down(void)
{
    return false;
}

__attribute__((weak)) uint32_t board_flash_kilobytes_per_second(void)
{
    return 0;
}
