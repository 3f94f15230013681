"""The tasks in running speech."""
