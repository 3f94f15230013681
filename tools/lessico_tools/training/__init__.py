"""From corpora with transcripts to models."""
