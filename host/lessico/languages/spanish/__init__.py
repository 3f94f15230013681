"""Spanish: how its words sound, and how its numbers and signs are said."""
