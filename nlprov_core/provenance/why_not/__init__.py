"""Provenance for what is not an answer (section 7.2.2 of the paper)."""
