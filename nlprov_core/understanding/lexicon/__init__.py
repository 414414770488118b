"""English word data for reading questions. Nothing here knows a schema."""
