"""How well a list works: measured on recordings, predicted, or drawn for one clip."""
