"""Audio as people bring it, turned into the core's 16 kHz mono int16."""
