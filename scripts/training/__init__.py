"""Learns the weights that rank Readings. Run `python -m scripts.training --help`."""
