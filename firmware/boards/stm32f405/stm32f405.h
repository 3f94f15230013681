/* The registers that this port uses, by their names in the reference manual, RM0090. */
#ifndef STM32F405_H
#define STM32F405_H

#include "cortex_m.h"
#include "pins.h"

#define RCC_CR         0x40023800u
#define RCC_PLLCFGR    0x40023804u
#define RCC_CFGR       0x40023808u
#define RCC_AHB1ENR    0x40023830u
#define RCC_APB1ENR    0x40023840u
#define RCC_APB2ENR    0x40023844u
#define RCC_PLLI2SCFGR 0x40023884u

#define RCC_CR_HSEON       BIT(16)
#define RCC_CR_HSERDY      BIT(17)
#define RCC_CR_PLLON       BIT(24)
#define RCC_CR_PLLRDY      BIT(25)
#define RCC_CR_PLLI2SON    BIT(26)
#define RCC_CR_PLLI2SRDY   BIT(27)
#define RCC_PLLCFGR_PLLSRC BIT(22)
#define RCC_AHB1ENR_DMA1EN BIT(21)
#define RCC_APB1ENR_SPI2EN BIT(14)
#define RCC_APB1ENR_TIM2EN BIT(0)

#define FLASH_ACR  0x40023C00u
#define FLASH_KEYR 0x40023C04u
#define FLASH_SR   0x40023C0Cu
#define FLASH_CR   0x40023C10u

#define FLASH_ACR_PRFTEN BIT(8)
#define FLASH_ACR_ICEN   BIT(9)
#define FLASH_ACR_DCEN   BIT(10)
#define FLASH_ACR_DCRST  BIT(12)
#define FLASH_SR_OPERR   BIT(1)
#define FLASH_SR_WRPERR  BIT(4)
#define FLASH_SR_PGAERR  BIT(5)
#define FLASH_SR_PGPERR  BIT(6)
#define FLASH_SR_PGSERR  BIT(7)
#define FLASH_SR_BSY     BIT(16)
#define FLASH_CR_PG      BIT(0)
#define FLASH_CR_SER     BIT(1)
#define FLASH_CR_STRT    BIT(16)
#define FLASH_CR_LOCK    BIT(31)

#define GPIOA        0x40020000u
#define GPIO_STRIDE  0x400u
#define GPIO_MODER   0x00u
#define GPIO_OSPEEDR 0x08u
#define GPIO_PUPDR   0x0Cu
#define GPIO_AFRL    0x20u

#define TIM2_CR1 0x40000000u
#define TIM2_EGR 0x40000014u
#define TIM2_CNT 0x40000024u
#define TIM2_PSC 0x40000028u

#if BOARD_USART == 1
#define USART           0x40011000u
#define USART_RCC_ENR   RCC_APB2ENR
#define USART_RCC_EN    BIT(4)
#define USART_INTERRUPT 37
#elif BOARD_USART == 2 || BOARD_USART == 3
#define USART           (0x40004400u + 0x400u * (BOARD_USART - 2))
#define USART_RCC_ENR   RCC_APB1ENR
#define USART_RCC_EN    BIT(15 + BOARD_USART)
#define USART_INTERRUPT (36 + BOARD_USART)
#else
#error "BOARD_USART must be 1, 2 or 3"
#endif

#define USART_SR  (USART + 0x0u)
#define USART_DR  (USART + 0x4u)
#define USART_BRR (USART + 0x8u)
#define USART_CR1 (USART + 0xCu)

#define USART_SR_ORE     BIT(3)
#define USART_SR_RXNE    BIT(5)
#define USART_SR_TXE     BIT(7)
#define USART_CR1_RE     BIT(2)
#define USART_CR1_TE     BIT(3)
#define USART_CR1_RXNEIE BIT(5)
#define USART_CR1_UE     BIT(13)

#define SPI2_CR2     0x40003804u
#define SPI2_DR      0x4000380Cu
#define SPI2_I2SCFGR 0x4000381Cu
#define SPI2_I2SPR   0x40003820u

#define SPI2_CR2_RXDMAEN    BIT(0)
#define SPI2_I2SCFGR_CHLEN  BIT(0)
#define SPI2_I2SCFGR_I2SE   BIT(10)
#define SPI2_I2SCFGR_I2SMOD BIT(11)
#define SPI2_I2SPR_ODD      BIT(8)

#define DMA1_LISR   0x40026000u
#define DMA1_LIFCR  0x40026008u
#define DMA1_S3CR   0x40026058u
#define DMA1_S3NDTR 0x4002605Cu
#define DMA1_S3PAR  0x40026060u
#define DMA1_S3M0AR 0x40026064u

#define DMA1_LISR_HTIF3 BIT(26)
#define DMA1_LISR_TCIF3 BIT(27)
#define DMA1_S3CR_EN    BIT(0)
#define DMA1_S3CR_HTIE  BIT(3)
#define DMA1_S3CR_TCIE  BIT(4)
#define DMA1_S3CR_CIRC  BIT(8)
#define DMA1_S3CR_MINC  BIT(10)

#define DMA1_STREAM3_INTERRUPT 14

/* At least 100 ms at 16 MHz, and 10 ms at 168: ample for an oscillator, a PLL or a byte. */
#define SHORT_WAIT 400000u

typedef enum {
    PULL_NONE,
    PULL_UP,
    PULL_DOWN
} pin_pull;

/* Gives a pin, such as PB + 9, to a peripheral. */
void pin_connect(uint32_t pin, uint32_t function, pin_pull pull);

/* Turns on a peripheral's clock, and waits until it may be used. */
void clock_enable(uint32_t enable_register, uint32_t bits);

/* Runs the processor at 168 MHz if the PLL locks, or else stays at 16. Returns APB2's frequency. */
uint32_t clock_start(void);

#define APB2_FULL_HZ 84000000u

void serial_start(uint32_t apb2_hz);
bool serial_has_input(void);
void on_serial_interrupt(void);
void on_microphone_interrupt(void);

#endif
