"""The Reading, and its translation to and from SQL."""
