"""Streams that are staged from clips, and heard by a listener with rejection on."""
