"""The `lessico` command and what it needs beyond the library. Private, but for the command."""
