"""Opens the database that the settings name."""

from __future__ import annotations

from bot.settings import Settings
from nlprov_core.engine import Engine


def open_engine(settings: Settings) -> Engine:
    translator = None
    if settings.llm_url and settings.llm_model:
        from nlprov_core.understanding.translator import Translator

        key = settings.llm_api_key.get_secret_value() if settings.llm_api_key else None
        translator = Translator(settings.llm_url, settings.llm_model, key, settings.llm_timeout)
    return Engine.open(
        settings.db,
        settings.vocabulary,
        time_limit=settings.time_limit,
        spacy_model=settings.spacy_model,
        translator=translator,
    )
