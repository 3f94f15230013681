"""Synthetic speech, for what read books lack: commands, numbers, and words said alone."""
