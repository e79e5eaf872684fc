"""Updates calls on schedule, whatever the answers do, while a console watches the board."""

import argparse
import asyncio
import itertools
import time
from contextlib import nullcontext
from typing import Any

from bench import cpu, report
from bench.crew_work import REQUESTS_IN_A_CALL, work_of
from bench.install import measured_install
from bench.lean_client import LeanClient
from goldenhour_sandbox.central import Central
from tests.support.dispatching import open_centre
from tests.support.install import Install
from tests.support.waiting import eventually

CREWS = 500
SENDERS = 32


async def _measure(install: Install, seconds: float, rate: float, central: Central | None) -> None:
    site = await install.new_site(timezone="Europe/Kyiv")
    centre = await open_centre(site, ())
    desk = await centre.sign_in(install, f"dispatcher-{site.id}", "dispatcher")
    token = desk.api.headers["Authorization"].removeprefix("Bearer ")
    client = LeanClient(install.url + centre.url(""), token, SENDERS)
    work, turns = [work_of(crew) for crew in range(CREWS)], [asyncio.Lock() for _ in range(CREWS)]
    shown: dict[str, list[tuple[int, float]]] = {}

    async def send(path: str, body: dict[str, Any]) -> dict[str, Any]:
        answer = await client.put(path, body)
        return answer.get("call", answer)

    async def update(crew: int, due: float) -> tuple[float, float, str, int]:
        async with turns[crew]:
            call = await send(*next(work[crew]))
        return due, time.monotonic(), call["id"], call["revision"]

    async def watch(events: Any) -> None:
        async for _, data in events:
            for call in (entry["call"] for entry in data.get("calls", ())):
                shown.setdefault(call["id"], []).append((call["revision"], time.monotonic()))

    def shown_at(call_id: str, revision: int) -> float | None:
        return next((at for seen, at in shown.get(call_id, ()) if seen >= revision), None)

    async def all_reported() -> None:
        while central:
            await asyncio.sleep(1)
            (backlog,) = (await site.api.get(f"/api/ems/{site.id}/backlog")).json()
            if backlog["in_trouble"]:
                raise RuntimeError((await site.api.get(f"/api/ems/{site.id}/reports")).text[:1000])
            if not backlog["waiting"]:
                return

    async def get_going(crew: int) -> None:
        for request in itertools.islice(work[crew], crew % REQUESTS_IN_A_CALL):  # So that every stage is under way.
            await send(*request)

    for crew in range(CREWS):
        await (centre.add_crew(f"K{crew}") if central else send(f"/crews/K{crew}", {"facility_id": "F1"}))
    await asyncio.gather(*map(get_going, range(CREWS)))
    if central:
        await site.add_destination("central", central.destination())
        await all_reported()
    async with client, desk.watch("/board/live") as events:
        await anext(events)
        console, updates = asyncio.create_task(watch(events)), []
        await asyncio.sleep(2)  # The set-up's events leave the outbox.
        client.hang_up()
        cpu_before, start = cpu.cpu_seconds(install), time.monotonic()
        for number in range(round(seconds * rate)):
            await asyncio.sleep((due := start + number / rate) - time.monotonic())
            updates.append(asyncio.create_task(update(number % CREWS, due)))
        saved = await asyncio.gather(*updates)
        took = max(time.monotonic() - start, seconds)
        # It fails if the console has missed an update.
        await eventually(lambda: all(shown_at(call_id, revision) for _, _, call_id, revision in saved), every=0.2)
        await all_reported()
        reported_after = time.monotonic() - start - took
        used = cpu.cpu_seconds(install) - cpu_before
        console.cancel()
        await asyncio.wait([console])
    saves = [answered - due for due, answered, _, _ in saved]
    seen = [shown_at(call_id, revision) - due for due, _, call_id, revision in saved]
    report.figure(f"updates of {CREWS} crews' calls, sent at {rate:g} a second", len(saved) / took, "a second")
    report.figure("save, p50", report.percentile_ms(saves, 50), "ms")
    report.at_most("save, p99", report.percentile_ms(saves, 99), "ms", 50)
    report.figure("save to the console's stream, p99", report.percentile_ms(seen, 99), "ms")
    cpu.show("an update", {part: spent * 1000 / len(saved) for part, spent in used.items()})
    if central:
        report.figure("the simulated central database had everything after", reported_after, "s")


async def run(options: argparse.Namespace) -> None:
    async with (
        measured_install(split=options.split) as install,
        Central() if options.central else nullcontext() as central,
    ):
        await _measure(install, options.seconds, options.call_rate, central)
