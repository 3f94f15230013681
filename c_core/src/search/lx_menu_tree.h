/* A menu's own tree. In the whole one, the paths of disabled entries would crowd out the rest. */
#ifndef LX_MENU_TREE_H
#define LX_MENU_TREE_H

#include "lx_tree.h"

/* Builds the tree that a list of the enabled entries would have, tolls included, at the end of
 * `memory`. The rest is free again afterwards. False if the entries are all or none, or if their
 * tree would take more than half of the memory. */
bool lx_menu_tree(const lx_tree *whole, const uint8_t *enabled, void *memory, size_t size,
                  lx_tree *menu);

#endif
