"""Damages valid samples, the same way on every run, and hands them to a parser."""

import json
import os
import random
import re
from collections.abc import Callable, Sequence

import pytest

TIMES = float(os.environ.get("GOLDENHOUR_FUZZ_TIMES", "1"))
SEED = os.environ.get("GOLDENHOUR_FUZZ_SEED", "0")

NUMBERS = [
    *(
        "0",
        "-0",
        "-1",
        "00",
        "13",
        "24",
        "31",
        "60",
        "99",
        "255",
        "256",
        "9999",
        "32767",
        "-32768",
        "65536",
        "1.",
        ".5",
    ),
    *("2147483648", "9223372036854775808", "1e308", "1e999", "1E-999", "1e9999999999", "NaN", "Infinity", "1_0"),
    *("9" * 18, "9" * 40, "9" * 400, "9" * 5000, "0." + "0" * 400 + "1", "۱۲", "１２", "²", "①", "0001", "00010101"),
]
MARKS = [
    *"\0\t\n\r\x0b\x1c\x1b\x7f \"'\\/|^~&<>{}[]:;,.+-=%#*_@",
    *"\x85\xa0ßİſ\u0301\u200f\u2028\ufeff\uffff😀ї高",
    *('""', "\\u0000", "\\ud800", "\\X00\\", "\\XFF\\", "%00", "%ff", "&#0;", "&x;", "_x0000_", "[" * 1200),
]
VALUES = [None, True, False, 0, -1, 1.5, 10**30, 10**400, 1e308, float("nan"), [], {}, [[]], [None], [{}], {"": None}]
VALUES += ["", " ", "\0", "\ud800", "x" * 5000, "0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59-14:00", *NUMBERS]

Damage = Callable[[random.Random, bytes], bytes]


def in_bytes(chance: random.Random, data: bytes) -> bytes:
    start = chance.randint(0, len(data))
    end = min(start + chance.choice((0, 1, 1, 2, 8, 60)), len(data))
    match chance.randrange(10):
        case 0:
            return data[:start]
        case 1:
            new = b""
        case 2:
            new = chance.randbytes(max(end - start, 1))
        case 3:
            new = data[start:end] * chance.choice((2, 3, 300))
        case 4:
            new = data[chance.randint(0, len(data)) :][: chance.randint(1, 40)]
        case 5 | 6 | 7 if numbers := list(re.finditer(rb"[0-9]+", data)):
            start, end = chance.choice(numbers).span()
            as_long = bytes(chance.choices(b"00123456789", k=end - start))
            new = chance.choice((chance.choice(NUMBERS).encode(), as_long))
        case _:
            new = chance.choice(MARKS).encode()
    return data[:start] + new + data[end:]


def in_json(chance: random.Random, data: bytes) -> bytes:
    """Mostly stays JSON, so that it gets past the first check: a value goes, or turns into one of another kind."""
    try:
        root = [json.loads(data)]
    except (ValueError, RecursionError):
        return in_bytes(chance, data)
    holders, places = [root], []
    for holder in holders:
        for key in holder if isinstance(holder, dict) else range(len(holder)):
            places.append((holder, key))
            if isinstance(holder[key], dict | list):
                holders.append(holder[key])
    holder, key = chance.choice(places)
    match chance.randrange(8):
        case 0:
            return in_bytes(chance, data)
        case 1 if holder is not root:
            del holder[key]
        case 2:
            holder[key] = [holder[key]]
        case 3 | 4 if isinstance(holder[key], str):
            holder[key] = in_bytes(chance, holder[key].encode(errors="replace")).decode(errors="replace")
        case _:
            holder[key] = chance.choice(VALUES)
    return json.dumps(root[0]).encode()


def fuzz(
    read: Callable[[bytes], object],
    samples: Sequence[bytes | str | dict | list],
    *,
    refuses: type[Exception] | tuple[type[Exception], ...] = (),
    damage: Damage | None = None,
    cases: int = 500,
) -> None:
    """`read` parses and asserts that the result is sane. It must take every sample, and may raise only `refuses`."""
    damage = damage or (in_json if isinstance(samples[0], dict | list) else in_bytes)
    texts = [json.dumps(each) if isinstance(each, dict | list) else each for each in samples]
    valid = [each.encode() if isinstance(each, str) else each for each in texts]
    for data in valid:
        read(data)
    taken = 0
    for case in range(round(cases * TIMES)):
        chance = random.Random(f"{SEED}/{case}")
        data = chance.choice(valid)
        for _ in range(chance.choice((1, 1, 1, 2, 3, 6))):
            data = damage(chance, data)
        try:
            read(data)
            taken += 1
        except refuses:
            pass
        except Exception as error:
            shown = re.sub(rb"(.)\1{30,}", lambda run: b"%s{x%d}" % (run[1], len(run[0])), data)
            error.add_note(f"Case {case} of seed {SEED}: {shown[:2000]!r}")
            raise
    if not taken:
        pytest.fail("Every case was refused, so no result was checked.")


def text(data: bytes) -> str:
    return data.decode(errors="replace")


def storable(*texts: str | None) -> bool:
    """PostgreSQL takes no NUL, and UTF-8 no half of a surrogate pair."""
    return not any(re.search("[\0\ud800-\udfff]", each or "") for each in texts)
