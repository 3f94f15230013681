"""From measurements to JSON, and from JSON to the tables of the manual."""
