"""Read-only connections to the databases that questions are asked of."""
