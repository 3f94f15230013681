"""What every tool may need: messages, the cache, threads and figures."""
