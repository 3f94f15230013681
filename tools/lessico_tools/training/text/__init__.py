"""Models of text: the language model, and the letter-to-sound network."""
