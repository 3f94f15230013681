"""American English: a dictionary, then letter-to-sound."""
