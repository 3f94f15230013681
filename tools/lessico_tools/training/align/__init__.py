"""From transcripts to a label for each frame, and to tied states."""
