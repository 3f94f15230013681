/* The entries that are enabled. Their bits are the application's, and may change at any time. */
#ifndef LX_MENU_H
#define LX_MENU_H

#include "../image/lx_guards.h"
#include "../search/lx_viterbi.h"

typedef struct {
    const uint8_t *wanted; /* as in lx_set_enabled */
    uint8_t *with_decoys; /* a copy of those bits, if the list has decoys: they are on every menu */
    const lx_guards *guards;
    uint32_t words, hash, count;
    bool has_changed; /* since `tree` was made */
    lx_tree tree;     /* its own, in memory taken from the search; or else the whole list's */
    lx_arena room;    /* all that the search was given */
    uint32_t max_active;
    int32_t beam, menu_beam;
} lx_menu;

/* `search` is newly set up. With a `menu_beam` of 0, a menu never gets a tree of its own. */
void lx_menu_init(lx_menu *menu, const lx_viterbi *search, lx_tree whole, uint32_t words,
                  int32_t menu_beam);

/* For a word list: has its decoys stay enabled. */
void lx_menu_keep_decoys(lx_menu *menu, const lx_guards *guards, lx_arena *arena);

/* Gives the search the bits as they are now. */
void lx_menu_read(lx_menu *menu, lx_viterbi *search);

/* If the bits have changed, makes `tree` anew, and sets up the search in the memory that is left.
 */
void lx_menu_apply(lx_menu *menu, lx_viterbi *search, lx_tree whole);

#endif
