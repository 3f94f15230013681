"""Fitting confidence, on streams of speakers who were left out of training."""
