"""Stores each event's facts under its own record's key, so their order and their repeats make no difference.

Every call update and card passes through here. A handler queues one write, and reads nothing.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from pydantic import TypeAdapter

from goldenhour_chassis.database import Transaction
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.admissions import AdmissionSaved
from goldenhour_contracts.base import Envelope, Event
from goldenhour_contracts.calls import CallSaved
from goldenhour_contracts.cards import CardSaved
from goldenhour_contracts.deliveries import DeliveryChanged
from goldenhour_contracts.journeys import ArrivalMatched
from goldenhour_contracts.visits import VisitChanged
from goldenhour_hospital_finder.journeys import facts
from goldenhour_hospital_finder.journeys.facts import Deed, Record

E = TypeVar("E", bound=Event)

DELIVERERS = ("ems-sync", "his-exporter", "warehouse-exporter", "hislive-sync")
LOG = TypeAdapter(dict[int, Deed])


def _newer(columns: str, when: str) -> str:
    return ", ".join(f"{it} = case when {when} then excluded.{it} else kept.{it} end" for it in columns.split())


_RECORD = f"""insert into journey_records as kept values ($1, $2, $3, $4, $5, $6, $7, $8)
    on conflict (key, kind, site) do update set log = kept.log || excluded.log,
    {_newer("revision visit_key at facts", "excluded.revision > kept.revision")}"""

_MATCH = f"""insert into journey_matches as kept values ($1, $2, $3, $4, $5, $6, $7)
    on conflict (run_key, site, visit_key, region) do update set log = kept.log || excluded.log,
    {_newer("number at", "excluded.number > kept.number")}"""

_LATER_WORD = "(excluded.revision, excluded.number) > (kept.revision, kept.number)"
_REPORT = f"""insert into journey_reports as kept values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
    on conflict (key, site, service, destination, record) do update
    set delivered_revision = greatest(kept.delivered_revision, excluded.delivered_revision),
    {_newer("revision number state outcome at", _LATER_WORD)}"""


def _json(log: dict[int, Deed]) -> str:
    return LOG.dump_json(log, exclude_defaults=True).decode()


async def _keep(take: Callable[[E], Record | None], tx: Transaction, envelope: Envelope, event: E) -> None:
    if it := take(event):
        said = it.facts.model_dump_json(exclude_defaults=True)
        tx.write(_RECORD, it.key, it.kind, envelope.site, it.revision, it.visit_key, it.at, said, _json(it.log))


async def _matched(tx: Transaction, envelope: Envelope, event: ArrivalMatched) -> None:
    deed = Deed(action="undone" if event.undone else "matched", at=event.at, by=facts.name_of(event.by))
    tx.write(
        _MATCH,
        *(event.run_key, envelope.site, event.visit_key, event.region, envelope.number),
        *(None if event.undone else event.at, _json({envelope.number: deed})),
    )


async def _reported(tx: Transaction, envelope: Envelope, event: DeliveryChanged) -> None:
    if key := facts.reported_key(event.key):
        tx.write(
            _REPORT,
            *(key, envelope.site, envelope.source, event.destination, event.record, event.revision, envelope.number),
            *(event.state, event.outcome, envelope.time, event.revision if event.state == "delivered" else None),
        )


def set_up(runtime: Runtime) -> None:
    runtime.inbox.on(CallSaved, partial(_keep, facts.of_call), unhurried=True)
    runtime.inbox.on(VisitChanged, partial(_keep, facts.of_visit), unhurried=True)
    runtime.inbox.on(CardSaved, partial(_keep, facts.of_card), unhurried=True)
    runtime.inbox.on(AdmissionSaved, partial(_keep, facts.of_stay), unhurried=True)
    runtime.inbox.on(ArrivalMatched, _matched, unhurried=True)
    for source in DELIVERERS:
        runtime.inbox.on(DeliveryChanged, _reported, source=source, unhurried=True)
