"""Offers and their matches in the database."""

import asyncio
from dataclasses import dataclass
from datetime import datetime, timedelta
from uuid import UUID

import asyncpg

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.people import Author
from goldenhour_contracts.runs import OFFERED_AFTER_ARRIVAL, PatientOffered, PatientWithdrawn

LONGEST_WAY = timedelta(hours=12)
"""A reservation lapses after this. Its offer must end even if that news never comes."""
TIDY_SECONDS = 60


@dataclass(frozen=True)
class Kept:
    run_key: UUID
    region: str
    call_sign: str
    offer: PatientOffered | None
    withdrawn: bool
    visit_key: UUID | None
    matched_at: datetime | None
    matched_by: Author | None


_KEPT = """select run_key, region, call_sign, case when expires_at > now() then offer end as offer, withdrawn,
                  visit_key, matched_at, matched_by
           from ambulances where site = $1"""


def _kept(row: asyncpg.Record) -> Kept:
    offer = row["offer"] and PatientOffered.model_validate_json(row["offer"])
    by = row["matched_by"] and Author.model_validate_json(row["matched_by"])
    return Kept(**{**row, "offer": offer, "matched_by": by})


async def offered(tx: Transaction, envelope: Envelope, event: PatientOffered) -> None:
    held = event.reservation
    tx.write(
        """insert into ambulances (site, run_key, region, number, call_sign, expires_at, offer)
           values ($1, $2, $3, $4, $5, $6, case when $6::timestamptz > now() then $7::json end)
           on conflict (site, run_key) do update
           set (number, call_sign, expires_at, offer, withdrawn) = ($4, $5, $6, excluded.offer, false)
           where ambulances.number < $4 and ambulances.region = $3""",
        *(envelope.site, event.run_key, event.region, envelope.number, event.call_sign),
        *((held.ended_at or held.made_at + LONGEST_WAY) + OFFERED_AFTER_ARRIVAL, event.model_dump_json()),
    )


async def withdrawn(tx: Transaction, envelope: Envelope, event: PatientWithdrawn) -> None:
    tx.write(
        """insert into ambulances (site, run_key, region, number, expires_at, withdrawn)
           values ($1, $2, $3, $4, now(), true) on conflict (site, run_key) do update
           set (number, expires_at, offer, withdrawn) = ($4, now(), null, true)
           where ambulances.number < $4 and ambulances.region = $3""",
        *(envelope.site, event.run_key, event.region, envelope.number),
    )


async def drop_expired(db: Queries) -> None:
    """By the time that a row goes, any offer older than its last event has expired too."""
    await db.execute("update ambulances set offer = null where offer is not null and expires_at <= now()")
    await db.execute("delete from ambulances where visit_key is null and expires_at < now() - interval '2 days'")


async def tidy(db: Queries) -> None:
    await asyncio.sleep(TIDY_SECONDS)
    await drop_expired(db)


async def offers(db: Queries, site: str) -> list[Kept]:
    return [_kept(row) for row in await db.fetch(f"{_KEPT} and offer is not null and expires_at > now()", site)]


async def of_run(db: Queries, site: str, run_key: UUID, *, lock: bool = False) -> Kept | None:
    """Lock it before the desk and before any visit."""
    row = await db.fetchrow(f"{_KEPT} and run_key = $2" + (" for update" if lock else ""), site, run_key)
    return _kept(row) if row else None


async def of_visit(db: Queries, site: str, visit_key: UUID) -> Kept | None:
    row = await db.fetchrow(f"{_KEPT} and visit_key = $2", site, visit_key)
    return _kept(row) if row else None


def match(tx: Transaction, site: str, run_key: UUID, visit_key: UUID, at: datetime, by: Author) -> None:
    tx.write(
        "update ambulances set (visit_key, matched_at, matched_by) = ($3, $4, $5) where (site, run_key) = ($1, $2)",
        *(site, run_key, visit_key, at, by.model_dump_json()),
    )
    tx.write(
        "update visits set run_key = $3, undone_runs = array_remove(undone_runs, $3) where (site, key) = ($1, $2)",
        *(site, visit_key, run_key),
    )


def unmatch(tx: Transaction, site: str, run_key: UUID, visit_key: UUID) -> None:
    tx.write(
        """update ambulances set (visit_key, matched_at, matched_by) = (null, null, null)
           where (site, run_key) = ($1, $2)""",
        *(site, run_key),
    )
    tx.write(
        "update visits set run_key = null, undone_runs = undone_runs || $3::uuid where (site, key) = ($1, $2)",
        *(site, visit_key, run_key),
    )
