"""Training the vq scorer, in numpy."""
