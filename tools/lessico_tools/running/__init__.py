"""Running speech: spotting, connected words and dictation."""
