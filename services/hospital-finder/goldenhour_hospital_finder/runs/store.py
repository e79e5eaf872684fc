"""Runs and reservations in the database. Only `commands` and `from_dispatch` write."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple
from uuid import UUID

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.errors import NotFound
from goldenhour_contracts.runs import Reservation, Run
from goldenhour_hospital_finder.runs import life, receiving
from goldenhour_hospital_finder.runs.receiving import Receiver

COUNTED_FOR = timedelta(hours=3)
"""A reservation that nobody ended must not weigh on its hospital for ever."""


class Stored(NamedTuple):
    """A locked run, with what is kept beside it."""

    run: Run
    digests: Sequence[str] = ()
    told: str | None = None
    offered_to: str | None = None


class ListedRun(NamedTuple):
    place: int
    run: Run


class ListedReservation(NamedTuple):
    place: int
    reservation: Reservation
    run: Run


def unknown(field: str | None = None) -> NotFound:
    return NotFound("run-unknown", "There is no such run.", field=field)


async def _runs(db: Queries, condition: str, *args: object) -> list[Run]:
    return [
        Run.model_validate_json(row[0]) for row in await db.fetch(f"select body from runs where {condition}", *args)
    ]


async def get(db: Queries, site: str, key: UUID) -> Run | None:
    """Also a cancelled one."""
    return next(iter(await _runs(db, "(site, key) = ($1, $2)", site, key)), None)


async def by_id(db: Queries, site: str, run_id: str, *, lock: bool = False) -> Run | None:
    """Never a cancelled one, whose id is free again. `lock` it to change it from what it is."""
    condition = "(site, id) = ($1, $2) and not cancelled" + (" for no key update" if lock else "")
    return next(iter(await _runs(db, condition, site, run_id)), None)


async def open_of_crews(db: Queries, site: str, crew_ids: Collection[str]) -> list[Run]:
    return await _runs(db, "site = $1 and crew_id = any($2) and ended_at is null order by place", site, list(crew_ids))


async def lock(tx: Transaction, site: str, key: UUID) -> Stored | None:
    query = "select body, digests, told, offered_to from runs where (site, key) = ($1, $2) for no key update"
    row = await tx.fetchrow(query, site, key)
    return Stored(Run.model_validate_json(row[0]), *row[1:]) if row else None


async def lock_of_calls(
    tx: Transaction, calls: Collection[tuple[str, UUID]]
) -> dict[tuple[str, UUID], list[tuple[Stored, Receiver]]]:
    """By site and call."""
    # The hospital is joined outside the lock: a run that was waited for may have another by then.
    rows = await tx.fetch(
        f"""with locked as materialized (
                select found.* from unnest($1::text[], $2::uuid[]) wanted (site, call_id),
                lateral (select * from runs where (site, call_id) = (wanted.site, wanted.call_id)
                         order by place for no key update) found)
            select locked.site, call_id, body, digests, told, offered_to, {receiving.COLUMNS} from locked
            left join hospitals on (hospitals.site, hospitals.id) = (locked.site, body ->> 'hospital_id')
            order by place""",
        *zip(*calls, strict=True),
    )
    found: dict[tuple[str, UUID], list[tuple[Stored, Receiver]]] = {call: [] for call in calls}
    for row in rows:
        found[row[0], row[1]].append((Stored(Run.model_validate_json(row[2]), *row[3:6]), Receiver(*row[6:])))
    return found


async def find_reservation(db: Queries, sites: Collection[str], reservation_id: UUID) -> list[tuple[str, str, UUID]]:
    """The region, the hospital and the run's key, which never change."""
    query = "select site, hospital_id, run_key from reservations where site = any($1) and id = $2"
    return [(row[0], row[1], row[2]) for row in await db.fetch(query, list(sites), reservation_id)]


def put(tx: Transaction, site: str, before: Run | None, stored: Stored) -> None:
    """The next query fails with UniqueViolationError if the run is new and its id is taken."""
    run = stored.run
    insert = """insert into runs (site, key, id, device_id, crew_id, call_id, started_at, ended_at, cancelled, body,
                                  digests, told, offered_to)
                values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)"""
    update = """update runs set id = $3, device_id = $4, crew_id = $5, call_id = $6, started_at = $7, ended_at = $8,
                    cancelled = $9, body = $10, digests = $11, told = $12, offered_to = $13, changed = default
                where (site, key) = ($1, $2)"""
    tx.write(
        update if before else insert,
        *(site, run.key, run.id, run.device_id, run.crew_id, run.call_id),
        *(life.started_at(run), life.ended_at(run), run.cancelled_at is not None, run.model_dump_json()),
        *(list(stored.digests), stored.told, stored.offered_to),
    )
    ends = {it.id: it.ended_at for it in before.reservations} if before else {}
    for it in run.reservations:
        if it.id not in ends:
            tx.write(
                "insert into reservations (site, id, run_key, hospital_id, made_at, ended_at)"
                " values ($1, $2, $3, $4, $5, $6)",
                *(site, it.id, run.key, it.hospital_id, it.made_at, it.ended_at),
            )
        elif it.ended_at != ends[it.id]:
            tx.write("update reservations set ended_at = $3 where (site, id) = ($1, $2)", site, it.id, it.ended_at)


class _Where:
    """Builds a condition from only the filters that are given, so that each query has its own plan."""

    def __init__(self, condition: str, *args: object) -> None:
        self.text, self.args = condition, list(args)

    def add(self, condition: str, value: object) -> "_Where":
        """`{}` stands for the value. None adds nothing."""
        if value is not None:
            self.args.append(value)
            self.text += " and " + condition.format(f"${len(self.args)}")
        return self

    def page(self, place: str, after: int | None, descending: bool, limit: int) -> "_Where":
        self.add(f"{place} {'<' if descending else '>'} {{}}", after)
        self.args.append(limit)
        self.text += f" order by {place} {'desc' if descending else 'asc'} limit ${len(self.args)}"
        return self


class RunFilter(NamedTuple):
    device_id: str | None = None
    run_id: str | None = None
    call_id: UUID | None = None
    crew_ids: Sequence[str] | None = None
    is_open: bool | None = None
    with_cancelled: bool = False
    body_contains: str | None = None
    """JSON, such as `{"as_sent": {"gender": "男"}}`."""

    def where(self, site: str) -> _Where:
        where = _Where("site = $1" if self.with_cancelled else "site = $1 and not cancelled", site)
        if self.is_open is not None:
            where.text += " and ended_at is null" if self.is_open else " and ended_at is not null"
        where.add("device_id = {}", self.device_id).add("id = {}", self.run_id).add("call_id = {}", self.call_id)
        return where.add("crew_id = any({})", self.crew_ids).add("body @> {}::jsonb", self.body_contains)


async def list_runs(
    db: Queries, site: str, wanted: RunFilter, *, after: int | None = None, descending: bool = False, limit: int = 100
) -> list[ListedRun]:
    """Oldest first. `after` is the `place` of the last one seen, in the direction of reading."""
    where = wanted.where(site).page("place", after, descending, limit)
    rows = await db.fetch(f"select place, body from runs where {where.text}", *where.args)
    return [ListedRun(place, Run.model_validate_json(body)) for place, body in rows]


async def count_runs(db: Queries, site: str, wanted: RunFilter) -> int:
    where = wanted.where(site)
    return int(await db.fetchval(f"select count(*) from runs where {where.text}", *where.args))


class ReservationFilter(NamedTuple):
    hospital_id: str | None = None
    is_active: bool | None = None

    def where(self, site: str) -> _Where:
        where = _Where("held.site = $1", site)
        if self.is_active is not None:
            where.text += " and held.ended_at is null" if self.is_active else " and held.ended_at is not null"
        return where.add("held.hospital_id = {}", self.hospital_id)


_WITH_RUNS = """select held.place, held.id, body from reservations held
                join runs on (runs.site, runs.key) = (held.site, held.run_key)"""


async def _reservations(db: Queries, where: _Where) -> list[ListedReservation]:
    listed = []
    for place, reservation_id, body in await db.fetch(f"{_WITH_RUNS} where {where.text}", *where.args):
        run = Run.model_validate_json(body)
        listed.append(ListedReservation(place, next(it for it in run.reservations if it.id == reservation_id), run))
    return listed


async def list_reservations(
    db: Queries,
    site: str,
    wanted: ReservationFilter,
    *,
    after: int | None = None,
    descending: bool = False,
    limit: int = 100,
) -> list[ListedReservation]:
    """Oldest first, also those of cancelled runs."""
    return await _reservations(db, wanted.where(site).page("held.place", after, descending, limit))


async def count_reservations(db: Queries, site: str, wanted: ReservationFilter) -> int:
    where = wanted.where(site)
    return int(await db.fetchval(f"select count(*) from reservations held where {where.text}", *where.args))


async def on_board(
    db: Queries, site: str, hospital_ids: Sequence[str], made_since: datetime, ended_since: datetime
) -> list[ListedReservation]:
    """The reservations in force, and those that have just ended. Oldest first."""
    condition = """held.site = $1 and held.hospital_id = any($2) and held.made_at >= $3
                   and (held.ended_at is null or held.ended_at >= $4)"""
    listed = await _reservations(db, _Where(condition, site, hospital_ids, made_since, ended_since))
    return sorted(listed, key=lambda it: it.place)


async def inbound_counts(db: Queries, site: str, at: datetime, *, without_run: UUID | None = None) -> Mapping[str, int]:
    """Patients on their way to each hospital at that time. A hospital with none is left out."""
    rows = await db.fetch(
        """select hospital_id, count(*) from reservations
           where site = $1 and made_at between $3 and $2 and (ended_at is null or ended_at > $2)
             and run_key is distinct from $4
           group by hospital_id""",
        *(site, at, at - COUNTED_FOR, without_run),
    )
    return {row[0]: row[1] for row in rows}
