/* Clocks and pins. Both PLLs take 1 MHz, divided down from the crystal or the internal 16 MHz. */
#include "stm32f405.h"

#define INTERNAL_MHZ 16u

#define PLLCFGR_FIELDS  0x0F437FFFu
#define PLLCFGR_168_MHZ (336u << 6 | 0u << 16 | 7u << 24) /* N = 336, P = 2, Q = 7 */
#define CFGR_PRESCALERS 0x0000FCF0u
#define CFGR_APB_42_84  (5u << 10 | 4u << 13)
#define CFGR_SW         3u
#define CFGR_SW_PLL     2u
#define CFGR_SWS        (3u << 2)
#define CFGR_SWS_PLL    (2u << 2)
#define ACR_LATENCY     7u
#define WAIT_STATES_168 5u /* from 2.7 V */

void clock_enable(uint32_t enable_register, uint32_t bits)
{
    reg_set(enable_register, bits);
    (void)reg_read(enable_register);
}

void pin_connect(uint32_t pin, uint32_t function, pin_pull pull)
{
    const uint32_t alternate = 2, medium_speed = 1, two = 2 * (pin % 16), four = 4 * (pin % 8);
    const uint32_t port = GPIOA + GPIO_STRIDE * (pin / 16);
    clock_enable(RCC_AHB1ENR, BIT(pin / 16));
    reg_change(port + GPIO_AFRL + 4 * (pin % 16 / 8), 15u << four, function << four);
    reg_change(port + GPIO_OSPEEDR, 3u << two, medium_speed << two);
    reg_change(port + GPIO_PUPDR, 3u << two, (uint32_t)pull << two);
    reg_change(port + GPIO_MODER, 3u << two, alternate << two);
}

static uint32_t pll_source(uint32_t crystal_mhz)
{
    if (crystal_mhz > 0) {
        reg_set(RCC_CR, RCC_CR_HSEON);
        if (reg_wait(RCC_CR, RCC_CR_HSERDY, RCC_CR_HSERDY, SHORT_WAIT)) {
            return RCC_PLLCFGR_PLLSRC | crystal_mhz;
        }
        reg_change(RCC_CR, RCC_CR_HSEON, 0);
    }
    return INTERNAL_MHZ;
}

uint32_t clock_start(void)
{
    reg_change(RCC_PLLCFGR, PLLCFGR_FIELDS, PLLCFGR_168_MHZ | pll_source(BOARD_CRYSTAL_MHZ));
    reg_set(RCC_CR, RCC_CR_PLLON);
    reg_write(FLASH_ACR, WAIT_STATES_168 | FLASH_ACR_PRFTEN | FLASH_ACR_ICEN | FLASH_ACR_DCEN);
    if (reg_wait(RCC_CR, RCC_CR_PLLRDY, RCC_CR_PLLRDY, SHORT_WAIT) &&
        reg_wait(FLASH_ACR, ACR_LATENCY, WAIT_STATES_168, SHORT_WAIT)) {
        reg_change(RCC_CFGR, CFGR_PRESCALERS, CFGR_APB_42_84);
        reg_change(RCC_CFGR, CFGR_SW, CFGR_SW_PLL);
        if (reg_wait(RCC_CFGR, CFGR_SWS, CFGR_SWS_PLL, SHORT_WAIT)) {
            return APB2_FULL_HZ;
        }
        reg_change(RCC_CFGR, CFGR_SW | CFGR_PRESCALERS, 0);
    }
    return INTERNAL_MHZ * 1000000;
}
