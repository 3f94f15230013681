"""`lessico serve`: speech-to-text and wake words over the Wyoming protocol."""
