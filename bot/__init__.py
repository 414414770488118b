"""The chat and command-line front ends."""
