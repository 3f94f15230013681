/* An I2S microphone of the INMP441 kind. A PIO state machine makes its clocks and gathers its bits.
 * Two DMA channels start each other, and each wraps round its own block, so neither needs us. */
#include "microphone.h"
#include "audio.h"
#include "board.h"
#include "pins.h"

#define BLOCK_FRAMES 32u
#define BLOCK_BITS   8u /* of its address */

/* PIO instructions, each of which also sets the two clocks. */
#define SCK                       (1u << 11)
#define WS                        (1u << 12)
#define SET_X(value)              (0xE020u | (value))
#define SET_PINDIRS(value)        (0xE080u | (value))
#define READ_BIT                  0x4001u
#define COUNT_DOWN_X_AND_GO(line) (0x0040u | (line))

/* clang-format off */
static const uint16_t program[] = {
    SET_X(30),      READ_BIT | SCK,      COUNT_DOWN_X_AND_GO(1),      READ_BIT | SCK,
    SET_X(30) | WS, READ_BIT | SCK | WS, COUNT_DOWN_X_AND_GO(5) | WS, READ_BIT | SCK | WS,
};
/* clang-format on */

#define PROGRAM_LINES (sizeof program / sizeof *program)

/* Two instructions a bit and 64 bits a frame: at 150 and at 200 MHz, this gives exactly 16 kHz. */
#define CYCLES_Q8 (PROCESSOR_HZ / (2 * 64 * 16000 / 256))

#define SHIFTCTRL_PUSH_WORDS (BIT(31) | BIT(16)) /* first bit highest, into a FIFO of eight */
#define PINCTRL_CLOCKS       (2u << 29 | BOARD_SCK_PIN << 10 | 2u << 26 | BOARD_SCK_PIN << 5)
#define PINCTRL_DATA         (BOARD_SD_PIN << 15)

#define DMA_ENABLED_FOR_WORDS (BIT(0) | 2u << 2)
#define DMA_WRITES_RING                                                                            \
    (DMA_CTRL_INCR_WRITE | BLOCK_BITS << DMA_CTRL_RING_SIZE_LSB | DMA_CTRL_RING_SEL)
#define DMA_CHAIN_TO(channel) ((channel) << DMA_CTRL_CHAIN_TO_LSB)
#define DMA_PACED_BY_PIO0_RX0 (4u << DMA_CTRL_TREQ_SEL_LSB)
#define BOTH_CHANNELS         3u

static volatile uint32_t blocks[2][BLOCK_FRAMES][2] __attribute__((aligned(1u << BLOCK_BITS)));

static void start_dma(void)
{
    for (uint32_t channel = 0; channel < 2; channel++) {
        reg_write(DMA_READ_ADDR(channel), PIO0_RXF0);
        reg_write(DMA_WRITE_ADDR(channel), bus_address(blocks[channel]));
        reg_write(DMA_TRANS_COUNT(channel), 2 * BLOCK_FRAMES);
        reg_write(DMA_AL1_CTRL(channel), DMA_ENABLED_FOR_WORDS | DMA_WRITES_RING |
                                             DMA_CHAIN_TO(1 - channel) | DMA_PACED_BY_PIO0_RX0);
    }
    reg_write(DMA_INTE0, BOTH_CHANNELS);
    interrupt_enable(DMA_0_INTERRUPT);
    reg_write(DMA_MULTI_CHAN_TRIGGER, BIT(0));
}

bool board_microphone_start(void)
{
    if (!peripherals_reset(RESET_PIO0 | RESET_DMA)) {
        return false;
    }
    for (uint32_t line = 0; line < PROGRAM_LINES; line++) {
        reg_write(PIO0_INSTR_MEM0 + 4 * line, program[line]);
    }
    reg_write(PIO0_SM0_CLKDIV, CYCLES_Q8 << 8);
    reg_write(PIO0_SM0_EXECCTRL, (PROGRAM_LINES - 1) << 12); /* where it wraps round */
    reg_write(PIO0_SM0_SHIFTCTRL, SHIFTCTRL_PUSH_WORDS);
    reg_write(PIO0_SM0_PINCTRL, PINCTRL_CLOCKS | PINCTRL_DATA);
    reg_write(PIO0_SM0_INSTR, SET_PINDIRS(3));
    pin_connect(BOARD_SCK_PIN, FUNCTION_PIO0, PAD_PDE);
    pin_connect(BOARD_SCK_PIN + 1, FUNCTION_PIO0, PAD_PDE);
    pin_connect(BOARD_SD_PIN, FUNCTION_PIO0, PAD_PDE);
    start_dma();
    reg_write(PIO0_CTRL, BIT(0));
    return true;
}

/* A word's first bit comes one clock after WS changes, so each is one place too low. */
static void deliver(uint32_t block)
{
    int16_t samples[BLOCK_FRAMES];
    for (uint32_t i = 0; i < BLOCK_FRAMES; i++) {
        samples[i] = audio_from_i2s(blocks[block][i][0] << 1);
    }
    audio_push(samples, BLOCK_FRAMES);
    audio_note_right_channel(blocks[block][0][1] << 1);
}

void on_microphone_interrupt(void)
{
    const uint32_t finished = reg_read(DMA_INTS0) & BOTH_CHANNELS;
    reg_write(DMA_INTS0, finished);
    if (finished == BOTH_CHANNELS) {
        audio_lose(); /* we are late by a block or more, and DMA is writing over one of the two */
    } else if (finished) {
        deliver(finished >> 1);
    }
}
