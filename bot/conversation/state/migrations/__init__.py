"""Alembic revisions of the state's schema. A released revision never changes."""
