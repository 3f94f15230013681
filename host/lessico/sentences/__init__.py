"""Home Assistant's sentence format, compiled to a graph of words."""
