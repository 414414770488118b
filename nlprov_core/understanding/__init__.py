"""English to ranked Readings."""
