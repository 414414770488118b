"""Stage 1: every candidate meaning of every span of the question."""
