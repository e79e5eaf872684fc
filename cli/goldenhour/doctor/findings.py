"""What a check gives, and how it is printed."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

Level = Literal["ok", "skipped", "warning", "fault"]


@dataclass(frozen=True)
class Finding:
    level: Level
    code: str
    """Stable, for scripts."""
    text: str
    remedy: str = ""

    @property
    def line(self) -> str:
        words = f"{self.text} {self.remedy}".strip()
        one_line = "".join(letter if letter.isprintable() else " " for letter in words)
        return f"{self.level.upper():<8}{self.code}: {one_line}"


def span(length: timedelta | float) -> str:
    seconds = length.total_seconds() if isinstance(length, timedelta) else length
    for unit, size in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:.0f} {unit}"
    return f"{max(seconds, 0):.0f} s"


def size(count: int) -> str:
    return f"{count / 10**9:,.1f} GB" if count >= 10**9 else f"{count // 10**6} MB"
