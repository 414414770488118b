"""A follow-up edits the last Reading: "only after 2010", "what about Norway?", "top 5"."""

from nlprov_core.understanding.follow_ups.editor import Editor

__all__ = ["Editor"]
