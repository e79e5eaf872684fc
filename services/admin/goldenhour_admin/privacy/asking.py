"""Puts one question to several services, and remembers which of them stayed silent."""

import asyncio
from collections.abc import Iterable, Mapping
from typing import TypeVar

from pydantic import BaseModel

from goldenhour_chassis import disclosure
from goldenhour_chassis.bus import Bus, NoAnswer
from goldenhour_contracts.disclosure import PrivacyQuestion
from goldenhour_contracts.privacy import RecordKind

A = TypeVar("A", bound=BaseModel)

OWNERS: Mapping[RecordKind, str] = {
    "visit": "triage",
    "call": "dispatch",
    "medical-record": "dispatch",
    "run": "hospital-finder",
    "stay": "bed-status",
}
SENDERS: Mapping[RecordKind, tuple[str, ...]] = {
    "visit": ("his-exporter", "warehouse-exporter"),
    "call": ("ems-sync", "hospital-finder"),
    "medical-record": ("ems-sync", "hospital-finder"),
    "run": ("hospital-finder",),
    "stay": ("hislive-sync",),
}


class Inquiry:
    """For one request. A service that has not answered is not waited for again."""

    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self.silent: set[str] = set()

    async def ask(self, service: str, question: PrivacyQuestion, kind: type[A]) -> A | None:
        if service not in self.silent:
            try:
                return await disclosure.ask(self._bus, service, question, kind)
            except NoAnswer:
                self.silent.add(service)
        return None

    async def ask_each(self, services: Iterable[str], question: PrivacyQuestion, kind: type[A]) -> dict[str, A]:
        names = sorted(set(services))
        answers = await asyncio.gather(*(self.ask(name, question, kind) for name in names))
        return {name: answer for name, answer in zip(names, answers, strict=True) if answer is not None}
