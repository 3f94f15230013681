"""Corpora as features, transcripts and excerpts, and the speakers who are held out."""
