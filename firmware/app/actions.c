/* The core's loader does not look into this section, so every read here is checked. */
#include <string.h>

#include "actions.h"
#include "board.h"

#ifdef BOARD_VOICE_MODULE

typedef struct {
    uint32_t row_count, action_count, pins, has_ids;
} table_header;

typedef struct {
    uint32_t number; /* as lx_nearest_row gives it; the rows are sorted by it */
    int32_t id;
    uint16_t first_action, action_count;
} table_row;

enum {
    LOW = 0,
    HIGH = 1,
    TOGGLE = 2,
    PULSE = 3,      /* the amount is in milliseconds */
    PWM = 4,        /* the amount is the duty */
    PWM_OF_SLOT = 5 /* the amount is the offset of the slot's name in the section */
};

typedef struct {
    uint16_t pin, kind;
    uint32_t amount;
} table_action;

typedef struct {
    table_header header;
    const table_row *rows;
    const table_action *actions;
    const char *bytes;
    size_t size;
} action_table;

/* An empty table, if the section is absent or its counts do not fit. */
static action_table table_of(const lx_image *image)
{
    size_t size = 0;
    const table_header *header = lx_image_section(image, ACTIONS_TAG, &size);
    if (!header || size < sizeof *header ||
        header->row_count > (size - sizeof *header) / sizeof(table_row) ||
        header->action_count > (size - sizeof *header - header->row_count * sizeof(table_row)) /
                                   sizeof(table_action)) {
        return (action_table){.size = 0};
    }
    const table_row *rows = (const table_row *)(header + 1);
    return (action_table){*header, rows, (const table_action *)(rows + header->row_count),
                          (const char *)header, size};
}

static table_row find_row(const action_table *table, uint32_t number)
{
    for (uint32_t low = 0, high = table->header.row_count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (table->rows[middle].number == number) {
            return table->rows[middle];
        }
        if (table->rows[middle].number < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return (table_row){number, NO_ID, 0, 0};
}

void actions_claim_pins(const lx_image *image)
{
    board_pins_claim(table_of(image).header.pins);
}

int32_t actions_id(const lx_image *image, const lx_recognizer *recognizer, const lx_result *result)
{
    const action_table table = table_of(image);
    return table.header.has_ids ? find_row(&table, lx_nearest_row(recognizer)).id
                                : (int32_t)result->index + 1;
}

/* A slot that was not said, or holds no percentage, leaves the pin as it is. */
static void follow_slot(const action_table *table, table_action action, const lx_sentence *sentence)
{
    if (action.amount >= table->size ||
        !memchr(table->bytes + action.amount, 0, table->size - action.amount)) {
        return;
    }
    const lx_slot *slot = lx_slot_named(sentence, table->bytes + action.amount);
    if (slot && slot->kind == LX_SLOT_NUMBER && slot->number >= 0 && slot->millionths >= 0 &&
        slot->number <= (slot->millionths > 0 ? 99 : 100)) {
        board_pin_write(action.pin, (uint32_t)(slot->number * 100 + slot->millionths / 10000), 0);
    }
}

static void perform(const action_table *table, table_action action, const lx_sentence *sentence)
{
    switch (action.kind) {
    case LOW:
        board_pin_write(action.pin, 0, 0);
        break;
    case HIGH:
        board_pin_write(action.pin, BOARD_FULL_DUTY, 0);
        break;
    case TOGGLE:
        board_pin_write(action.pin, board_pin_is_on(action.pin) ? 0 : BOARD_FULL_DUTY, 0);
        break;
    case PULSE:
        board_pin_write(action.pin, BOARD_FULL_DUTY, action.amount);
        break;
    case PWM:
        board_pin_write(action.pin, action.amount, 0);
        break;
    case PWM_OF_SLOT:
        follow_slot(table, action, sentence);
        break;
    default:
        break;
    }
}

void actions_perform(const lx_image *image, const lx_recognizer *recognizer)
{
    const action_table table = table_of(image);
    const table_row row = find_row(&table, lx_nearest_row(recognizer));
    const uint32_t end = (uint32_t)row.first_action + row.action_count;
    for (uint32_t i = row.first_action; i < end && end <= table.header.action_count; i++) {
        perform(&table, table.actions[i], lx_nearest_sentence(recognizer));
    }
}

#endif
