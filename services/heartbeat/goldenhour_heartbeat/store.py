"""The sender's lease, and what it last saw of each link."""

from datetime import datetime
from typing import Literal, NamedTuple
from uuid import UUID

from goldenhour_chassis.database import Queries
from goldenhour_contracts.base import Message
from goldenhour_contracts.settings import DestinationChanged
from goldenhour_heartbeat.replies import Finding, State

# As text, so that no other destination's settings are parsed. A quotation mark in a user's text is escaped.
_CENTRAL = f"""settings.type = '{DestinationChanged.type_name()}' and settings.event like '%"kind":"ems-central"%'"""
# A restored copy must not take the calls that are handed over to an install that is still running.
_RESTORED = """settings.event like '%"restored":{%'"""
_HELD = "No beat is sent until the destination is resumed: a restore from a backup has paused it."
_WITH_LINKS = "settings left join links on (links.site, links.destination) = (settings.site, settings.name)"


class Wanted(NamedTuple):
    version: int
    event: str
    last_beat_at: datetime | None


class HeartbeatLink(Message):
    destination: str
    state: State | Literal["unknown"]
    """`clock`: beats are refused because the two clocks differ. `unknown`: no replica has reported lately."""
    since: datetime | None
    last_beat_at: datetime | None
    """When the last accepted beat was sent."""
    reason: str
    """Why it is not up, in English."""
    answered_as: str | None
    """The service code in the central database's reply, if it is not the destination's `service_code`."""
    clock_difference_seconds: float | None


async def wanted(db: Queries) -> dict[tuple[str, str], Wanted]:
    rows = await db.fetch(
        f"""select settings.site, name, settings.version, event, last_beat_at from {_WITH_LINKS}
            where {_CENTRAL} and not {_RESTORED}"""
    )
    return {(site, name): Wanted(*rest) for site, name, *rest in rows}


async def hold_lease(db: Queries, replica: UUID, seconds: float) -> bool:
    held = await db.fetchval(
        """insert into sender (replica, until) values ($1, now() + make_interval(secs => $2))
           on conflict (one) do update set replica = excluded.replica, until = excluded.until
           where sender.replica = $1 or sender.until < now() returning true""",
        *(replica, seconds),
    )
    return bool(held)


async def give_up_lease(db: Queries, replica: UUID) -> None:
    await db.execute("delete from sender where replica = $1", replica)


async def record(
    db: Queries, link: tuple[str, str], version: int, finding: Finding, last_beat_at: datetime | None
) -> None:
    await db.execute(
        """insert into links (site, destination, version, state, last_beat_at, reason, answered_as, clock_difference)
           values ($1, $2, $3, $4, $5, $6, $7, $8)
           on conflict (site, destination) do update set
               since = case when links.state = $4 then links.since else now() end,
               version = $3, state = $4, seen_at = now(), last_beat_at = greatest(links.last_beat_at, $5),
               reason = $6, answered_as = $7, clock_difference = $8
           where links.version <= $3""",
        *(*link, version, finding.state, last_beat_at, finding.reason, finding.answered_as, finding.clock_difference),
    )


async def forget(db: Queries, site: str, destination: str) -> None:
    await db.execute("delete from links where (site, destination) = ($1, $2)", site, destination)


async def links(db: Queries, site: str | None, stale_seconds: float) -> list[tuple[str, HeartbeatLink, float]]:
    """Of one site or of all, each with its site and the seconds since its `since`."""
    rows = await db.fetch(
        f"""select settings.site, name, state, since, seen_at, last_beat_at, reason, answered_as, clock_difference,
                   now(), links.version = settings.version as current, {_RESTORED} as restored
            from {_WITH_LINKS} where {_CENTRAL} and ($1::text is null or settings.site = $1) order by name""",
        site,
    )
    found = []
    for row in rows:
        known = row["current"] and (row["now"] - row["seen_at"]).total_seconds() < stale_seconds
        since = row["since"] if known else row["seen_at"]
        link = HeartbeatLink(
            destination=row["name"],
            state=row["state"] if known else "unknown",
            since=since,
            last_beat_at=row["last_beat_at"],
            reason=row["reason"] if known else _HELD if row["restored"] else "",
            answered_as=row["answered_as"] if known else None,
            clock_difference_seconds=row["clock_difference"] if known else None,
        )
        found.append((row["site"], link, (row["now"] - since).total_seconds() if since else 0))
    return found
