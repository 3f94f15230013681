"""Synthetic speakers for `check`: a parametric synthesiser, and how its voices are fitted."""
