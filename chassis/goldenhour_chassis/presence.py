"""Which replicas live. Each says so in its own schema and on NATS, so either may be down."""

import asyncio
import socket
import time
from contextlib import suppress
from datetime import UTC, datetime
from importlib.metadata import version
from uuid import UUID, uuid4

from pydantic import ValidationError

from goldenhour_chassis.bus import Bus
from goldenhour_chassis.database import OUTAGES, Database
from goldenhour_chassis.solitude import DOUBT_SECONDS
from goldenhour_contracts.replicas import ReplicaBeat

BEAT_SECONDS = 5
SILENT_SECONDS = 3 * BEAT_SECONDS
FORGET_SECONDS = 300
"""A replica that died without a word is shown this long, so that a crash loop can be seen."""

_VERSION = version("goldenhour")


class Replica(ReplicaBeat):
    heard_ago_seconds: float
    silent: bool


def _replica(beat: ReplicaBeat, ago: float) -> Replica:
    return Replica(**beat.model_dump(), heard_ago_seconds=ago, silent=ago > SILENT_SECONDS)


class Presence:
    def __init__(self, service: str, bus: Bus, db: Database | None) -> None:
        self._bus, self._db = bus, db
        self._subject = ReplicaBeat.subject.format(service=service)
        self._beat = ReplicaBeat(
            service=service,
            id=uuid4(),
            host=socket.gethostname(),
            version=_VERSION,
            started_at=datetime.now(UTC),
            nats=False,
            database=True if db else None,
        )
        self._heard: dict[UUID, tuple[ReplicaBeat, float]] = {}
        self._started_at = time.monotonic()
        self._beats_connected = 0
        self._turn = asyncio.Lock()

    @property
    def hears_all(self) -> bool:
        """Whether it has listened long enough for another's silence to mean something."""
        return self._bus.connected and self._beats_connected * BEAT_SECONDS > SILENT_SECONDS

    async def beat(self) -> None:
        await self._say()
        if self._beat.nats:
            self._beats_connected += 1
            await asyncio.sleep(BEAT_SECONDS)
        else:
            self._beats_connected = 0
            with suppress(TimeoutError):
                await asyncio.wait_for(self._bus.client(), BEAT_SECONDS)
            await asyncio.sleep(0.1)  # A connection that is closing is still handed out.

    async def leave(self) -> None:
        self._beat = self._beat.model_copy(update={"stopped": True})
        with suppress(TimeoutError):
            await asyncio.wait_for(self._say(), 1)

    async def _say(self) -> None:
        async with self._turn:  # No beat that is under way may land after the last word.
            self._beat = self._beat.model_copy(update={"nats": self._bus.connected})
            beat = self._beat
            if self._db and not await self._write(self._db):
                beat = beat.model_copy(update={"database": False})
            await self._bus.tell(self._subject, beat)

    async def _write(self, db: Database) -> bool:
        try:
            async with asyncio.timeout(3):
                # One that stopped before this one started has left nothing that the first look did not find.
                db.solitude.alone = await db.fetchval(
                    """with forgotten as (
                           delete from replicas where id <> $1 and beat_at < now() - make_interval(secs => $3))
                       insert into replicas (id, beat) values ($1, $2)
                       on conflict (id) do update set beat = $2, beat_at = now()
                       returning not exists (
                           select from replicas other
                           where other.id <> $1 and other.beat_at > now() - make_interval(secs => $4)
                             and not (other.beat::jsonb @> '{"stopped": true}'
                                      and other.beat_at < now() - make_interval(secs => $5)))""",
                    *(self._beat.id, self._beat.model_dump_json(), FORGET_SECONDS),
                    *(DOUBT_SECONDS, time.monotonic() - self._started_at),
                )
        except OUTAGES:
            return False
        return True

    async def listen(self) -> None:
        async with self._bus.listen(ReplicaBeat.subject.format(service="*"), self._hear):
            await asyncio.Event().wait()

    def _hear(self, subject: str, body: bytes) -> None:
        now = time.monotonic()
        with suppress(ValidationError):
            beat = ReplicaBeat.model_validate_json(body)
            if subject == ReplicaBeat.subject.format(service=beat.service):
                if beat.id not in self._heard:
                    self._heard = {key: heard for key, heard in self._heard.items() if now - heard[1] < FORGET_SECONDS}
                self._heard[beat.id] = (beat, now)
                if self._db and subject == self._subject and beat.id != self._beat.id:
                    self._db.solitude.doubt()

    async def replicas(self, db: Database) -> list[Replica]:
        """This service's own from its schema, and every service's as far as NATS has told of them."""
        rows = await db.fetch("select beat, extract(epoch from now() - beat_at)::float as ago from replicas")
        known = [_replica(ReplicaBeat.model_validate_json(row["beat"]), row["ago"]) for row in rows]
        known += [_replica(beat, time.monotonic() - at) for beat, at in self._heard.values()]
        oldest_first = sorted(known, key=lambda replica: -replica.heard_ago_seconds)
        latest = {replica.id: replica for replica in oldest_first if replica.heard_ago_seconds < FORGET_SECONDS}
        return sorted(latest.values(), key=lambda replica: (replica.service, replica.started_at))
