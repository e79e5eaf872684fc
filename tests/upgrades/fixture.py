"""What a release left behind: its database, its answers, and its tablets' outboxes. See docs/upgrades.md."""

import hashlib
import json
import lzma
import re
from collections.abc import AsyncIterator, Iterator, Mapping
from contextlib import asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import asyncpg
import httpx

from goldenhour.local.ports import free_port
from goldenhour_sandbox.central import Central
from goldenhour_sandbox.gateway import Gateway
from goldenhour_sandbox.hospital import CHANNELS, Hospital

RELEASES = Path(__file__).with_name("releases")
DUMP, ANSWERS, CENTRAL, GATEWAY = "database.sql.xz", "answers.json.xz", "central.json.xz", "gateway.jsonl.xz"
ABOUT, OUTBOX = "about.json", "outbox.json"
SECRET = "a-fictional-secret"
"""Of every simulator. Only the dump's encrypted settings bring it to the code under test."""


def pack(file: Path, text: str) -> None:
    file.write_bytes(lzma.compress(text.encode(), preset=9))


def unpack(file: Path) -> str:
    return lzma.decompress(file.read_bytes()).decode()


@dataclass
class Outside:
    """Everything that the fixture's settings name. The ports differ from run to run."""

    hospital: Hospital
    central: Central
    gateway: Gateway
    feed_port: int
    monitor_port: int

    def addresses(self) -> dict[str, Any]:
        return {
            "ports": {name: self.hospital._channels[name].port for name in CHANNELS}
            | {"central": self.central.port, "gateway": self.gateway.port}
            | {"feed": self.feed_port, "monitor": self.monitor_port},
            "host_keys": {name: self.hospital.destination(name)["host_key"] for name in ("csv", "xml")},
        }

    def moved_here(self, text: str, before: Mapping[str, Any]) -> str:
        """Puts these simulators' addresses in place of those of the run that made the fixture."""
        now = self.addresses()
        ports = {str(port): str(now["ports"][name]) for name, port in before["ports"].items()}
        text = re.sub(
            r'(127\.0\.0\.1:|"port\\*": ?)(\d+)', lambda found: found[1] + ports.get(found[2], found[2]), text
        )
        for name, key in before["host_keys"].items():
            text = text.replace(key, now["host_keys"][name])
        return text


@asynccontextmanager
async def outside(scratch: Path) -> AsyncIterator[Outside]:
    """The two national systems keep what they were sent in `scratch`."""
    central, gateway = Central(file=scratch / CENTRAL[:-3]), Gateway(file=scratch / GATEWAY[:-3])
    async with Hospital() as hospital, central, gateway:
        for account in (*hospital._channels.values(), central, gateway):
            account.password = SECRET
        gateway.oauth.client_secret = SECRET
        yield Outside(hospital, central, gateway, free_port(), free_port())


async def row_counts(database: asyncpg.Connection) -> dict[str, int]:
    tables = await database.fetch(
        """select schemaname || '.' || tablename from pg_tables
           where schemaname not in ('pg_catalog', 'information_schema') order by 1"""
    )
    return {name: await database.fetchval(f"select count(*) from {name}") for (name,) in tables}


async def ask(api: httpx.AsyncClient, request: str) -> Any:
    """`request` is a path to GET, or a path, a space and the JSON to POST. A file is told by its digest."""
    path, _, body = request.partition(" ")
    answer = await (api.post(path, json=json.loads(body)) if body else api.get(path))
    assert answer.is_success, f"{request}: {answer.status_code} {answer.text}"
    if "json" in answer.headers["content-type"]:
        return answer.json()
    return {"sha256": hashlib.sha256(answer.content).hexdigest()}


def missing(released: Any, today: Any, place: str = "") -> Iterator[str]:
    """What of a released answer today's lacks. Today's may have more fields, and more items in between."""
    if isinstance(released, dict) and isinstance(today, dict):
        for name, value in released.items():
            if name in today:
                yield from missing(value, today[name], f"{place}.{name}")
            else:
                yield f"{place}.{name} is gone"
    elif isinstance(released, list) and isinstance(today, list):
        start = 0
        for index, item in enumerate(released):
            found = next((at for at in range(start, len(today)) if not any(missing(item, today[at]))), None)
            if found is not None:
                start = found + 1
            else:
                faults = [list(missing(item, each, f"{place}[{index}]")) for each in today[start:]]
                yield from min(faults, key=len, default=[f"{place}[{index}] is gone"])
    elif released != today or isinstance(released, bool) != isinstance(today, bool):
        yield f"{place} was {released!r} and is {today!r}"
