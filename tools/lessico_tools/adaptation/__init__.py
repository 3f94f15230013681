"""Fitting a finished model to one speaker or microphone, in numpy."""
