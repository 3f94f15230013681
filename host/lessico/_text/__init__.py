"""Word lists and corpora, as people save them."""
