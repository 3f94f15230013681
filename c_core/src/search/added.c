#include "../image/lx_container.h"
#include "lx_added.h"

/* The structure's own size depends on that of a pointer; the memory that it asks for must not. */
#define ADDED_BYTES 48
typedef char added_fits[sizeof(lx_added) <= ADDED_BYTES ? 1 : -1];

#define NO_PHONE  UINT32_MAX
#define FINISHED  UINT32_MAX
#define TOLL_BITS (15u << LX_NODE_TOLL_SHIFT)

/* An entry on its way down the tree. */
typedef struct {
    uint32_t node;   /* that it has reached, or FINISHED */
    uint32_t symbol; /* that comes next: a node's phone and flag, or silence at the end */
    uint32_t read;   /* bytes of its phones */
} walker;

static const char *next_name(const char *text, size_t *length)
{
    while (*text == ' ') {
        text++;
    }
    for (*length = 0; text[*length] && text[*length] != ' '; ++*length) {
    }
    return text;
}

static bool same_bytes(const void *a, const void *b, size_t count)
{
    while (count > 0 && ((const uint8_t *)a)[count - 1] == ((const uint8_t *)b)[count - 1]) {
        count--;
    }
    return count == 0;
}

/* The image's description is JSON, and lists the phones in their order. */
static const char *phone_names(const lx_image *image, const char **end)
{
    static const char key[] = "\"phones\":[";
    const lx_reader meta = lx_section(image, LX_TAG_DESCRIPTION);
    for (size_t at = 0; at + sizeof key <= meta.left; at++) {
        if (same_bytes(meta.at + at, key, sizeof key - 1)) {
            *end = (const char *)meta.at + meta.left;
            return (const char *)meta.at + at + sizeof key - 1;
        }
    }
    return *end = NULL;
}

typedef struct {
    const char *names, *end;
    uint32_t phones;
} alphabet;

static uint32_t phone_named(const alphabet *known, const char *name, size_t length)
{
    const char *at = known->names;
    for (uint32_t phone = 0; at && phone < known->phones; phone++) {
        const char *const opening = at;
        while (at < known->end && *at != ',' && *at != ']') {
            at++;
        }
        if (phone != LX_SILENCE_PHONE && (size_t)(at - opening) == length + 2 &&
            same_bytes(opening + 1, name, length)) {
            return phone;
        }
        at += at < known->end;
    }
    return NO_PHONE;
}

static bool read_symbol(walker *w, const char *phones, const alphabet *known)
{
    uint32_t flag = 0;
    size_t length;
    const char *name = next_name(phones + w->read, &length);
    for (; length == 1 && *name == '_'; name = next_name(name + 1, &length)) {
        flag = w->node > 0 ? LX_NODE_AFTER_PAUSE : 0;
    }
    const uint32_t phone = length ? phone_named(known, name, length) : LX_SILENCE_PHONE;
    w->read = (uint32_t)(name + length - phones);
    w->symbol = length ? phone | flag : LX_SILENCE_PHONE;
    return phone != NO_PHONE && (length > 0 || w->node > 0);
}

static size_t most_nodes(const lx_entry *entries, size_t count)
{
    size_t nodes = 1 + count;
    for (const lx_entry *entry = entries; entry < entries + count; entry++) {
        size_t length = 0;
        for (const char *name = entry->phones; *(name = next_name(name + length, &length));) {
            nodes++;
        }
    }
    return nodes;
}

size_t lx_added_size(const lx_entry *entries, size_t count)
{
    return LX_ARENA_ALIGNMENT + ADDED_BYTES + count * sizeof(walker) +
           most_nodes(entries, count) * sizeof(lx_node);
}

/* Entries in a row with one spelling are ways to say the first of them. */
static size_t first_of_spelling(const lx_entry *entries, size_t index)
{
    while (index > 0 && lx_same_text(entries[index].spelling, entries[index - 1].spelling)) {
        index--;
    }
    return index;
}

/* Gives a parent its children: a leaf for each entry that ends there, and then the phones. */
static void branch(lx_added *added, uint32_t parent, walker *walkers, size_t count,
                   uint32_t first_word)
{
    lx_node *nodes = added->nodes;
    const uint32_t first = added->tree.count;
    for (size_t i = 0; i < count; i++) {
        if (walkers[i].node == parent && walkers[i].symbol == LX_SILENCE_PHONE) {
            const uint32_t word = first_word + (uint32_t)first_of_spelling(added->entries, i);
            nodes[added->tree.count++] = word << LX_NODE_VALUE_SHIFT;
            walkers[i].node = FINISHED;
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (walkers[i].node == parent) {
            uint32_t child = first;
            while (child < added->tree.count && nodes[child] != walkers[i].symbol) {
                child++;
            }
            nodes[child] = walkers[i].symbol;
            added->tree.count += child == added->tree.count;
            walkers[i].node = child;
        }
    }
    nodes[added->tree.count - 1] |= LX_NODE_LAST_SIBLING;
    nodes[parent] |= (first - parent) << LX_NODE_VALUE_SHIFT;
}

lx_added *lx_added_build(const lx_image *image, uint32_t phones, const lx_entry *entries,
                         size_t count, void *memory)
{
    uint8_t *aligned = (uint8_t *)memory + (0 - (uintptr_t)memory) % LX_ARENA_ALIGNMENT;
    lx_added *added = (void *)aligned;
    walker *walkers = (void *)(aligned + ADDED_BYTES);
    lx_node *nodes = (void *)(walkers + count);
    *added = (lx_added){{nodes, 1, 0}, nodes, entries, 0};
    nodes[0] = LX_NODE_LAST_SIBLING;
    alphabet known = {.phones = phones};
    known.names = phone_names(image, &known.end);
    for (size_t i = 0; i < count; i++) {
        walkers[i] = (walker){0};
        added->count += first_of_spelling(entries, i) == i;
    }
    for (uint32_t parent = 0; parent < added->tree.count; parent++) {
        for (size_t i = 0; i < count; i++) {
            if (walkers[i].node == parent && !read_symbol(&walkers[i], entries[i].phones, &known)) {
                return NULL;
            }
        }
        if (!lx_is_leaf(&added->tree, parent)) {
            branch(added, parent, walkers, count, image->word_count);
        }
    }
    return added;
}

/* Half at the first phone, as an average word of a long list pays, and the rest at the leaf. */
void lx_added_set_toll(lx_added *added, int32_t full_toll)
{
    if (added->tree.full_toll == full_toll) {
        return;
    }
    added->tree.full_toll = full_toll;
    const uint32_t units = (uint32_t)(full_toll / LX_TOLL_UNIT);
    const uint32_t second_level = lx_siblings_end(&added->tree, 1);
    for (uint32_t i = 1; i < added->tree.count; i++) {
        const uint32_t rest = lx_is_leaf(&added->tree, i) ? units - units / 2 : 0;
        const uint32_t toll = i < second_level ? units / 2 : rest;
        added->nodes[i] = (added->nodes[i] & ~TOLL_BITS) | toll << LX_NODE_TOLL_SHIFT;
    }
}
