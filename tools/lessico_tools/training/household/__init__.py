"""A lived-in room, simulated for training."""
