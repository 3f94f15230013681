"""What is measured: each module scores engines on one kind of audio, and returns its tables."""
