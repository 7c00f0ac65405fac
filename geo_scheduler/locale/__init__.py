"""Translation. Each language has a folder of TOML files that map English templates to its own."""

import tomllib
from datetime import date
from functools import cache
from pathlib import Path

from geo_scheduler.model.text import Text, Value

LANGUAGES = {"en": "English", "pt_BR": "Português (Brasil)"}
COOKIE = "geo_scheduler_language"  # in which a browser keeps its choice, for the dashboard and the server's pages


@cache
def catalogue(language: str) -> dict[str, str]:
    files = sorted((Path(__file__).parent / language).glob("*.toml"))
    return {key: words for file in files for key, words in tomllib.loads(file.read_text("utf-8")).items()}


def translate(value: Value, language: str) -> str:
    """Return a `Text`, a date or a number as that language writes it. Users' own text is left alone."""
    if isinstance(value, Text):
        values = {name: translate(inner, language) for name, inner in value.values.items()}
        return catalogue(language).get(value.template, value.template).format_map(values)
    if language == "pt_BR" and isinstance(value, date):
        return f"{value:%d/%m/%Y}"
    plain = str(Text("{value}", value=value))
    return plain.replace(".", ",") if language == "pt_BR" and isinstance(value, float) else plain
