"""The development set, by which models and settings are chosen. It shares nothing with `eval`."""
