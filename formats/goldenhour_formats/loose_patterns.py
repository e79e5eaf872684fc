"""Regular expressions that find a typed name or number in text which was stored without folding.

They spell out each letter's forms, so they mean the same to PostgreSQL in any locale.
"""

import re
from collections import defaultdict
from contextlib import suppress
from functools import cache
from uuid import UUID

from goldenhour_formats.folding import words

MAX_WORDS = 8
MIN_DIGITS = 5
"""A shorter number is part of too many phone numbers."""
_PHONE_DIGITS = 9
"""A phone number's end, which is the same with and without its country."""
_MAX_WORD = 64
_BETWEEN = "[ '`\u2019\u02bc().+/\u0300-\u036f\u0640\u064b-\u0652\u200c-\u200f-]*"
_ALPHABETS = (range(0x30, 0x700), range(0x1E00, 0x1F00), range(0xFF10, 0xFF5B))


@cache
def _forms() -> dict[str, str]:
    forms: dict[str, str] = defaultdict(str)
    for sign in (chr(point) for alphabet in _ALPHABETS for point in alphabet):
        if sign.isalnum() and len(folded := words(sign)) == 1:
            forms[folded[0]] += sign
    return dict(forms)


def _letters(folded: str) -> str:
    """A pair such as `ss` may be stored as one letter."""
    apart = _BETWEEN.join(f"[{_forms().get(letter, letter)}]" for letter in folded)
    return f"(?:{apart}|[{_forms()[folded]}])" if len(folded) > 1 else apart


def patterns(text: str) -> list[str] | None:
    """All must occur. None for a text that could find only by chance."""
    typed = words(text)
    if not typed:
        return None
    if (number := "".join(typed)).isdecimal():
        if len(number) < MIN_DIGITS:
            return None
        typed = [number[-_PHONE_DIGITS:]]
    split = (re.findall("ae|oe|ss|th|.", word[:_MAX_WORD]) for word in typed[:MAX_WORDS])
    return [_BETWEEN.join(map(_letters, letters)) for letters in split]


def typed_key(text: str) -> UUID | None:
    with suppress(ValueError):
        return UUID(text.strip())
    return None
