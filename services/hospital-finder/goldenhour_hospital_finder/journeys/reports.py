"""How the reports of a journey's records stand with each destination."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Literal
from uuid import UUID

import asyncpg

from goldenhour_chassis import settings
from goldenhour_chassis.database import Queries
from goldenhour_contracts.base import Message
from goldenhour_contracts.deliveries import AttemptOutcome, DeliveryState
from goldenhour_contracts.runs import Run
from goldenhour_contracts.settings import DestinationChanged
from goldenhour_hospital_finder.journeys.facts import Record
from goldenhour_hospital_finder.journeys.keeping import DELIVERERS

_OPEN = ("waiting", "sending", "held", "parked")


class JourneyReport(Message):
    service: str
    destination: str
    about: str
    """`call`, `medical-record`, `card`, `level`, `admission`, `bed`, `examination` or `discharge`."""
    state: DeliveryState | Literal["unreported"]
    """Of the record's newest revision. `unreported`: the destination takes such records, and no attempt has ended."""
    outcome: AttemptOutcome | None = None
    at: datetime | None = None


def _report(row: asyncpg.Record, cards: Mapping[str, int], *, removed: bool) -> JourneyReport:
    kind, named, _ = row["record"].partition(":")
    about = kind if named else "level" if row["record"] == str(row["key"]) else "card"
    report = JourneyReport(about=about, **{it: row[it] for it in ("service", "destination", "state", "outcome", "at")})
    if not removed and row["revision"] < cards.get(row["record"], 0):  # The correction has not been tried yet.
        return report.model_copy(update={"state": "unreported", "outcome": None, "at": None})
    if report.state == "dismissed" or (removed and report.state in _OPEN):
        # Giving up a resend does not take back what arrived.
        arrived = row["delivered_revision"] == row["revision"]
        return report.model_copy(update={"state": "delivered" if arrived else "dismissed"})
    return report


async def _read(
    db: Queries, site: str, keys: Sequence[UUID], records: Sequence[Record], only: set[str] | None = None
) -> list[JourneyReport]:
    destinations = {it.name: it.value for it in await settings.every(db, DestinationChanged, site) if it.value}
    cards = {str(it.key): it.revision for it in records if it.kind == "card"}
    rows = await db.fetch("select * from journey_reports where key = any($1) and site = $2 order by record", keys, site)
    reports = [
        _report(row, cards, removed=row["destination"] not in destinations)
        for row in rows
        if only is None or row["record"] in only
    ]
    kinds, heard = {it.kind for it in records}, {it.destination for it in reports}
    for name, destination in destinations.items():
        kind, about = {
            "ems-central": ("call", "call"),
            "hislive": ("stay", "admission"),
            "queue": ("card", "level"),
        }.get(destination.kind, ("card", "card"))
        if kind in kinds and name not in heard:
            reports.append(
                JourneyReport(service=destination.service, destination=name, about=about, state="unreported")
            )
    return sorted(reports, key=lambda it: (DELIVERERS.index(it.service), it.destination, it.about))


async def of_dispatch(db: Queries, region: str, call: Record, run: Run | None) -> list[JourneyReport]:
    """Each crew has a card of its own at the central database, and each patient a medical record."""
    slot = call.facts.slots.get(run.assignment_id, 0) if run and run.assignment_id else 0
    own = [run.record_id] if run and run.record_id else []
    only = {f"call:{call.key}:{slot}", *(f"medical-record:{it}" for it in own)}
    return await _read(db, region, [call.key, *own], [call], only)


async def of_hospital(db: Queries, site: str, records: Sequence[Record]) -> list[JourneyReport]:
    keys = {it.key if it.kind == "stay" else it.visit_key or it.key for it in records}
    return await _read(db, site, list(keys), records)
