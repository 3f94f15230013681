"""Boards: building for them, emulating them, and talking to them."""
