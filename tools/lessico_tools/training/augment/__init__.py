"""Multi-condition augmentation: other voices, rooms and noises, simulated for training."""
