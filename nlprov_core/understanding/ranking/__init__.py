"""Stage 4: features and learned weights put the Readings in order."""
