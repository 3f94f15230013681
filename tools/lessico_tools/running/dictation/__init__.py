"""Sentences, after Mérialdo: a very large dictionary and a trigram model of word classes."""
