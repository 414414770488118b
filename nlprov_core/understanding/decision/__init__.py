"""Stage 4: answer, ask back, or say what is unknown."""
