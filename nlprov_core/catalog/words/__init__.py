"""English word lists for reading schemas and values."""
