"""How each shipped model is made. Not part of the installed package."""
