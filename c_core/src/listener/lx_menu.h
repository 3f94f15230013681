/* The entries that are enabled. Their bits are the application's, and change without a word. */
#ifndef LX_MENU_H
#define LX_MENU_H

#include "../search/lx_viterbi.h"

typedef struct {
    uint32_t hash, count;
    bool has_changed; /* since `tree` was made */
    lx_tree tree;     /* the menu's own, in memory taken from the search; or else the whole */
    lx_arena room;    /* all that the search was given */
    uint32_t max_active;
    int32_t beam, menu_beam;
} lx_menu;

/* `search` is newly set up. */
void lx_menu_init(lx_menu *menu, const lx_viterbi *search, lx_tree whole, uint32_t words,
                  int32_t menu_beam);

/* Sees whether the bits have changed. `enabled` is as in lx_set_enabled. */
void lx_menu_read(lx_menu *menu, const uint8_t *enabled, uint32_t words);

/* Makes `tree` anew, and sets up the search afresh in the memory that is left. */
void lx_menu_apply(lx_menu *menu, lx_viterbi *search, lx_tree whole);

#endif
