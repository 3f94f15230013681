#include <string.h>

#include "../search/lx_menu_tree.h"
#include "lx_menu.h"

#define FNV_BASIS 2166136261u
#define FNV_PRIME 16777619u

void lx_menu_init(lx_menu *menu, const lx_viterbi *search, lx_tree whole, uint32_t words,
                  int32_t menu_beam)
{
    *menu = (lx_menu){.words = words,
                      .count = words,
                      .tree = whole,
                      .room = {(uint8_t *)search->tokens, 2 * search->capacity * sizeof(lx_token)},
                      .max_active = search->capacity,
                      .beam = search->full_beam,
                      .menu_beam = menu_beam};
}

static uint32_t hash_of(const uint8_t *enabled, uint32_t words)
{
    uint32_t hash = FNV_BASIS;
    for (uint32_t byte = 0; byte < (words + 7) / 8; byte++) {
        hash = (hash ^ enabled[byte]) * FNV_PRIME;
    }
    return hash;
}

void lx_menu_keep_decoys(lx_menu *menu, const lx_guards *guards, lx_arena *arena)
{
    menu->guards = guards;
    menu->with_decoys = guards->count > 0 ? lx_take(arena, (menu->words + 7) / 8, 1) : NULL;
}

static void add_decoys(lx_menu *menu)
{
    memcpy(menu->with_decoys, menu->wanted, (menu->words + 7) / 8);
    for (uint32_t i = 0; i < menu->guards->count; i++) {
        const lx_guard guard = menu->guards->rows[i];
        menu->with_decoys[guard.row / 8] |=
            (uint8_t)((guard.threshold == LX_DECOY) << guard.row % 8);
    }
}

void lx_menu_read(lx_menu *menu, lx_viterbi *search)
{
    const bool has_decoys = menu->wanted && menu->with_decoys;
    const uint32_t hash = menu->wanted ? hash_of(menu->wanted, menu->words) : 0;
    search->enabled = has_decoys ? menu->with_decoys : menu->wanted;
    if (hash == menu->hash) {
        return;
    }
    if (has_decoys) {
        add_decoys(menu);
    }
    menu->hash = hash;
    menu->has_changed = menu->menu_beam > 0;
    menu->count = 0;
    for (uint32_t word = 0; word < menu->words; word++) {
        menu->count += lx_word_enabled(search->enabled, word);
    }
}

void lx_menu_apply(lx_menu *menu, lx_viterbi *search, lx_tree whole)
{
    if (!menu->has_changed) {
        return;
    }
    const uint8_t *enabled = search->enabled;
    lx_added *added = search->added;
    /* The tree takes at most half of the room. */
    const bool has_own_tree =
        enabled && menu->max_active >= 2 * (LX_MIN_ACTIVE + 1) &&
        lx_menu_tree(&whole, enabled, menu->room.base, menu->room.used, &menu->tree);
    lx_arena arena = {menu->room.base, 0};
    if (has_own_tree) {
        const size_t left = menu->room.used - menu->tree.count * sizeof(lx_node);
        const size_t capacity = (left - LX_ARENA_ALIGNMENT) / (2 * sizeof(lx_token));
        lx_viterbi_init(search, search->hmm, (uint32_t)capacity, menu->menu_beam, &arena);
    } else {
        menu->tree = whole;
        lx_viterbi_init(search, search->hmm, menu->max_active, menu->beam, &arena);
    }
    search->enabled = enabled;
    search->added = added;
    menu->has_changed = false;
}
