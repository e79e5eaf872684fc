"""The card's words, from the message files."""

import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path

MESSAGES = Path(__file__).parent / "messages"

Labels = Mapping[str, str]


@cache
def labels_for(language: str) -> Labels:
    """English stands in for a language, or a single message, that has no translation."""
    labels: dict[str, str] = {}
    for file in (MESSAGES / "en.json", MESSAGES / f"{language}.json"):
        if file.exists():
            labels |= json.loads(file.read_text(encoding="utf-8"))
    return labels


def latin_labels_for(language: str) -> Labels:
    """For what is drawn with Noto Sans alone, which has Cyrillic but no Persian or Chinese."""
    return labels_for("en" if language in ("fa", "zh-TW") else language)
