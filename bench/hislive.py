"""Moves patients on schedule, and times each move until the simulated gateway has both of its beds' messages."""

import argparse
import asyncio
import time

from bench import report
from bench.install import measured_install
from goldenhour_sandbox.gateway import Gateway
from tests.support.reported_wards import STAY, open_reported_wards

PATIENTS = 10
MOVES_A_SECOND = 5


async def run(options: argparse.Namespace) -> None:
    async with measured_install() as install, Gateway() as gateway:
        beds = [f"{side}{n}" for n in range(PATIENTS) for side in "AB"]
        wards = await open_reported_wards(await install.new_site(timezone="Asia/Tehran"), gateway, beds)
        stays = [await wards.admit(f"A{n}", **STAY | {"patient": {}, "visit_number": f"V{n}"}) for n in range(PATIENTS)]
        await gateway.wait_for(2 * PATIENTS)
        moves, start = max(int(options.seconds * MOVES_A_SECOND), PATIENTS), time.time()
        asked: dict[str, list[float]] = {}

        async def move_about(n: int) -> None:
            for turn, move in enumerate(range(n, moves, PATIENTS)):
                due = start + move / MOVES_A_SECOND
                await asyncio.sleep(due - time.time())
                asked.setdefault(str(n), []).append(due)
                await wards.step(stays[n], "move", bed_id=f"{'BA'[turn % 2]}{n}")

        await asyncio.gather(*map(move_about, range(PATIENTS)))
        # The bed that was left is reported last.
        freed = [it for it in await gateway.wait_for(2 * (PATIENTS + moves)) if it.summary == "bed insert 2"]
        waits = [it.at - asked[it.item["composition"]["bedStatus"]["bedNumber"][1:]].pop(0) for it in freed]
    name = f"move to the gateway, {MOVES_A_SECOND} a second"
    report.figure(f"{name}, p50", report.percentile_ms(waits, 50), "ms")
    report.at_most(f"{name}, p99", report.percentile_ms(waits, 99), "ms", 1000)
