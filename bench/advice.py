"""Asks for advice among 500 hospitals, one request after another, while the hospitals go on reporting."""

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
TARGET_MS = 20
QUESTIONS_A_REPORT = 5


def _place(random: Random) -> dict[str, float]:
    return {"latitude": random.uniform(22, 25), "longitude": random.uniform(120, 122)}


async def _report(owner: LeanClient, random: Random, number: int) -> None:
    figures = {"waiting_to_be_seen": random.randrange(20), "full": random.random() < 0.1}
    await owner.request("POST", f"/hospitals/H{number}/capacity", figures)


async def _add_hospital(owner: LeanClient, region: Region, number: int) -> None:
    random = Random(number)
    can = random.sample(BUILT_IN_CAPABILITIES, random.randint(0, 5))
    hospital = {"name": f"Hospital {number}", "grade": "advanced", "point": _place(random), "capabilities": can}
    await owner.put(f"/hospitals/H{number}", hospital)
    await _report(owner, random, number)
    if number % 20 == 0:
        await region.divert(f"H{number}", needs=can[:1])


async def _row(crew: LeanClient, owner: LeanClient, seconds: float, *, routed: bool) -> None:
    random, end = Random(1), time.monotonic() + seconds
    took: list[float] = []
    while time.monotonic() < end or len(took) < 2:
        if len(took) % QUESTIONS_A_REPORT == 0:
            await _report(owner, random, random.randrange(HOSPITALS))
        casualty = {"needs": random.sample(BUILT_IN_CAPABILITIES, 1), "critical": random.random() < 0.2}
        start = time.monotonic()
        advice = await crew.request("POST", "/advice", {"origin": _place(random), "casualty": casualty})
        took.append(time.monotonic() - start)
        best = advice["ranks"][0]
        if (
            advice["total"] != HOSPITALS
            or not best["able"]
            or any(not it["travel_estimated"] for it in advice["ranks"]) != routed
        ):
            raise RuntimeError("The advice is wrong.")
    print(f"  {HOSPITALS} hospitals, travel {'from a simulated OSRM' if routed else 'estimated'}: {len(took)} requests")
    report.figure("the first", took[0] * 1000, "ms")
    report.figure("p50", report.percentile_ms(took, 50), "ms")
    report.at_most("p95", report.percentile_ms(took, 95), "ms", TARGET_MS)


async def run(options: argparse.Namespace) -> None:
    async with measured_install() as install, Osrm() as osrm:
        region = Region.of(await install.new_site())
        url, token = install.url + region.url(""), install.token("crew", region.site.id)
        async with LeanClient(url, install.owner_token, 4) as owner, LeanClient(url, token, 1) as crew:
            await asyncio.gather(*(_add_hospital(owner, region, number) for number in range(HOSPITALS)))
            await asyncio.sleep(2)  # The set-up's events leave the outbox.
            await _row(crew, owner, options.seconds, routed=False)
            await change_site(region.site, osrm_url=osrm.url)
            await _row(crew, owner, options.seconds, routed=True)
