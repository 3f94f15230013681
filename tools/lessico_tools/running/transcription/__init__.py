"""Connected words after Rudnicky et al.: a phone network, a word lattice and its junctures."""
