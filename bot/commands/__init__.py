"""The commands that print once and end."""
