"""Stage 3: scores whole Readings, by features that hold on any schema."""
