"""The experiments of the papers that Lessico implements, for docs/papers.md."""
