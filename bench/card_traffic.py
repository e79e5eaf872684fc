"""Sends the sample card, and times each one until it is answered and until it has arrived."""

import asyncio
import json
import math
import random
import re
import time
import uuid
from collections.abc import Sequence
from dataclasses import dataclass

from bench.lean_client import LeanClient
from bench.report import percentile_ms

CARD = {
    "ticket": "R007",
    "level": 2,
    "pain": 7,
    "avpu": "A",
    "patient": {"given_names": ["Adam", "Tomasz"], "family_name": "Nowak", "sex": "male", "birth_date": "2020-01-01"},
    "registration": {"main_book_no": 12345, "ward_book_no": 123456},
    "history": {"symptoms": "Chest pain for an hour, spreading to the left arm", "allergies": "Penicillin"},
    "vitals": {"systolic": 120, "diastolic": 80, "spo2": 97, "heart_rate": 88, "temperature": 36.6},
}
WITHOUT_PDF = {"fields": {"1026": {"enabled": False}}}
"""For a destination's settings."""
CONNECTIONS = 64

_UUID = re.compile(rb"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_STRIPS = 97


def strip(number: int) -> dict[str, object]:
    """Ten seconds of ECG, as noisy as a real one. They differ, or typst would draw one from its cache."""
    beat, noise = 140 + number, random.Random(number)
    samples = [round(900 * math.sin(at * math.pi / beat) ** 64 + noise.gauss(0, 10)) for at in range(2500)]
    return {"sample_rate": 250, "samples": samples}


@dataclass(frozen=True)
class Timing:
    """In seconds from when the card was due."""

    saved: float
    arrived: float


def save_ms(timings: Sequence[Timing], percent: int) -> float:
    return percentile_ms([timing.saved for timing in timings], percent)


def arrival_ms(timings: Sequence[Timing], percent: int) -> float:
    return percentile_ms([timing.arrived for timing in timings], percent)


class CardTraffic:
    """Each card is a new visit's, and the two share one id."""

    client: LeanClient

    def __init__(self, *, ecg: bool = False) -> None:
        cards = [{**CARD, "ecg": strip(number)} for number in range(_STRIPS)] if ecg else [CARD]
        self._bodies = [json.dumps(card).encode()[1:] for card in cards]
        self._awaited: dict[str, asyncio.Future[float]] = {}
        self.sent = 0
        self.unexpected = 0
        """Arrivals of a card that had arrived before, or of none that was sent."""
        self.last_body = b""

    def aim_at(self, url: str, token: str) -> LeanClient:
        """`url` is the one that a card's id is added to."""
        self.client = LeanClient(url, token, CONNECTIONS)
        return self.client

    def take(self, body: bytes) -> None:
        """For a sink."""
        self.last_body = body
        found = _UUID.search(body)
        self.arrived(found[0].decode() if found else "")

    def arrived(self, card: str) -> None:
        if waiter := self._awaited.pop(card, None):
            waiter.set_result(time.monotonic())
        else:
            self.unexpected += 1

    async def save(self) -> asyncio.Future[float]:
        """Gives the time of its arrival, to come."""
        card, body = str(uuid.uuid4()), self._bodies[self.sent % len(self._bodies)]
        self.sent += 1
        arrival = self._awaited[card] = asyncio.get_running_loop().create_future()
        await self.client.send("PUT", f"/{card}", b'{"visit_id": "%b", %b' % (card.encode(), body))
        return arrival

    async def one_card(self, due: float) -> Timing:
        arrival = await self.save()
        saved = time.monotonic() - due
        async with asyncio.timeout(120):
            return Timing(saved, await arrival - due)
