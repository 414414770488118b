"""Stage 2b: joins a sequence of phrases into Readings, along paths that the catalog has."""
