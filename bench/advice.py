"""Asks for advice among 500 hospitals, one request after another, through the API."""

import argparse
import asyncio
import time
from random import Random

from bench import report
from bench.install import measured_install
from bench.lean_client import LeanClient
from goldenhour_contracts.hospitals import BUILT_IN_CAPABILITIES
from goldenhour_sandbox.osrm import Osrm
from tests.support.region import Region, change_site

HOSPITALS = 500


async def run(options: argparse.Namespace) -> None:
    random = Random(1)

    def place() -> dict[str, float]:
        return {"latitude": random.uniform(22, 25), "longitude": random.uniform(120, 122)}

    async def measure(name: str, client: LeanClient) -> None:
        took, end = [], time.monotonic() + options.seconds
        while time.monotonic() < end or len(took) < 2:
            casualty = {"needs": random.sample(BUILT_IN_CAPABILITIES, 1), "critical": random.random() < 0.2}
            start = time.monotonic()
            advice = await client.request("POST", "/advice", {"origin": place(), "casualty": casualty})
            took.append(time.monotonic() - start)
            assert advice["total"] == HOSPITALS
        report.figure(f"{HOSPITALS} hospitals, {name}, p50", report.percentile_ms(took, 50), "ms")
        report.at_most(f"{HOSPITALS} hospitals, {name}, p95", report.percentile_ms(took, 95), "ms", 20)

    async with measured_install() as install, Osrm() as osrm:
        region = Region.of(await install.new_site())
        for number in range(HOSPITALS):
            can = random.sample(BUILT_IN_CAPABILITIES, random.randint(0, 5))
            await region.add_hospital(f"H{number}", point=place(), capabilities=can)
            await region.report(f"H{number}", waiting_to_be_seen=random.randrange(20), full=random.random() < 0.1)
            if number % 20 == 0:
                await region.divert(f"H{number}", needs=can[:1])
        await asyncio.sleep(2)  # The set-up's events leave the outbox.
        async with LeanClient(install.url + region.url(""), install.token("crew", region.site.id), 1) as client:
            await measure("travel estimated", client)
            await change_site(region.site, osrm_url=osrm.url)
            await measure("travel from a simulated OSRM", client)
