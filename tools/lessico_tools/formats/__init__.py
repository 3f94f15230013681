"""What only the tools read and write: corpora, and the inside of the scorers' sections."""
