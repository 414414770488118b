"""Stage 3: a sequence of phrases becomes Readings, along join paths of the catalog."""
