"""Sentences about what is not an answer."""
