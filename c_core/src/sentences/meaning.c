/* From a path's records to its words and slots. Records lead backwards, so both are written so. */
#include <string.h>

#include "lx_sentences.h"

#define MILLION 1000000

/* Where a name comes twice, the value that was said last counts, and any before a fixed one. */
static void add_slot(const lx_grammar *grammar, lx_reading *reading, lx_slot slot)
{
    const bool is_new = slot.name[0] && !lx_slot_named(&reading->sentence, slot.name);
    if (is_new && reading->sentence.slot_count < grammar->header->most_slots) {
        reading->slots[reading->sentence.slot_count++] = slot;
    }
}

/* Unless `name` is null, it is the first one's. */
static void add_stored(const lx_grammar *grammar, lx_reading *reading, const lx_meaning *meaning,
                       const char *name)
{
    for (uint32_t i = 0; i < meaning->slots; i++) {
        const lx_stored_slot *own = &grammar->slots[meaning->first_slot + i];
        add_slot(grammar, reading,
                 (lx_slot){name && i == 0 ? name : grammar->text + own->name,
                           grammar->text + own->text, (lx_slot_kind)own->kind, own->number,
                           own->millionths});
    }
}

static void add_number(const lx_grammar *grammar, lx_reading *reading, const lx_call *call,
                       uint32_t amount)
{
    int32_t divisor = 1;
    for (uint32_t i = 0; i < call->decimals; i++) {
        divisor *= 10;
    }
    const int32_t value =
        (int32_t)(amount * (uint32_t)call->unit); /* the builder sees that it fits */
    add_slot(grammar, reading,
             (lx_slot){grammar->text + call->name, "", LX_SLOT_NUMBER, value / divisor,
                       value % divisor * (MILLION / divisor)});
}

static void reverse(lx_slot *slots, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        const lx_slot first = slots[i];
        slots[i] = slots[count - 1 - i];
        slots[count - 1 - i] = first;
    }
}

static char *prepend(const char *text, char *words, const char *spelling)
{
    size_t length = strlen(spelling);
    length -= length > 0 && !*words && spelling[length - 1] == ' ';
    return length <= (size_t)(words - text) ? memcpy(words - length, spelling, length) : words;
}

void lx_sentences_explain(const lx_sentences *s, const lx_trace *trace, lx_reading *reading)
{
    const lx_grammar *grammar = &s->grammar;
    char *words = reading->text + grammar->header->longest_text;
    *words = '\0';
    reading->sentence = (lx_sentence){.slots = reading->slots};
    uint32_t later_call = LX_NO_CALL, amount = 0, contested = trace->contested;
    for (lx_word_record record = trace->last; record.arc != LX_NO_ARC;) {
        const lx_arc *arc = &grammar->arcs[record.arc];
        lx_word_record earlier = s->history.records[record.previous];
        if (record.previous == contested) {
            earlier = s->history.records[earlier.rival];
            contested = LX_NO_RECORD;
        }
        words = prepend(reading->text, words, grammar->text + grammar->spellings[arc->word]);
        if (record.call != LX_NO_CALL) {
            const lx_call *call = &grammar->calls[record.call];
            amount +=
                record.arc < grammar->header->amounts ? (uint32_t)grammar->amounts[record.arc] : 0;
            if (!call->unit && record.call != later_call) {
                add_stored(grammar, reading,
                           &grammar->meanings[grammar->states[arc->target].meaning],
                           grammar->text + call->name);
            } else if (call->unit && record.call != earlier.call) {
                add_number(grammar, reading, call, amount);
                amount = 0;
            }
        }
        later_call = record.call;
        record = earlier;
    }
    reverse(reading->slots, reading->sentence.slot_count);
    add_stored(grammar, reading, &grammar->meanings[trace->meaning], NULL);
    reading->sentence.words = words;
}

const lx_slot *lx_slot_named(const lx_sentence *sentence, const char *name)
{
    for (size_t i = 0; sentence && i < sentence->slot_count; i++) {
        if (lx_same_text(sentence->slots[i].name, name)) {
            return &sentence->slots[i];
        }
    }
    return NULL;
}
