"""How soon `goldenhour up` is ready on an existing folder, and what an install costs while nothing happens."""

import argparse
import asyncio
import statistics
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import psutil

from bench import report
from bench.card_traffic import CARD, strip
from bench.cpu import cpu_seconds, part_of
from bench.install import measured_install
from goldenhour_sandbox.hospital import Hospital
from tests.support.install import Install, Site

STARTS = 3
PARTS = {"services": "Python", "PostgreSQL": "PostgreSQL", "NATS": "NATS"}


async def _deliver_a_card(install: Install, site_id: str, hospital: Hospital) -> None:
    """With its PDF and ECG picture, which the hospital checks."""
    count = hospital.count("rest") + 1
    await Site(site_id, install.client(install.token("nurse", site_id))).save_card(**CARD, ecg=strip(count))
    arrival = (await hospital.wait_for("rest", count))[-1]
    if arrival.problems:
        raise RuntimeError(f"the card arrived wrong: {arrival.problems}")


async def _start_again(install: Install) -> float:
    """From launching the command until `run.json` is there. Every service must then say that it is well."""
    await install.stop()
    began = time.monotonic()
    await install.start()
    took = time.monotonic() - began
    health = (await install.owner.get("/readyz")).json()
    if health["status"] != "ok":
        raise RuntimeError(f"the install was announced before it was ready: {health}")
    return took


def _pss_mb(install: Install) -> dict[str, float]:
    pss: Counter[str] = Counter()
    for process in install.processes():
        with suppress(psutil.NoSuchProcess):
            pss[part_of(process)] += process.memory_full_info().pss
    return {part: pss[part] / 1e6 for part in PARTS}


async def _idle(install: Install, how: str, seconds: float) -> None:
    await asyncio.sleep(seconds)  # Until the card's events are confirmed and pruned.
    before, began = cpu_seconds(install), time.monotonic()
    await asyncio.sleep(3 * seconds)  # Long enough for the slowest timers.
    after, took = cpu_seconds(install), time.monotonic() - began
    cpu = {part: 100 * (after[part] - before[part]) / took for part in PARTS}
    for what, values, unit, target in (("PSS", _pss_mb(install), "MB", 300), ("CPU", cpu, "% core", 3)):
        report.at_most(f"idle {how}, {what}", sum(values.values()), unit, target)
        for part, name in PARTS.items():
            report.figure(f"  {name}", values[part], unit)


async def run(options: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory(prefix="goldenhour-bench-") as scratch:
        data = Path(scratch, "data")
        async with Hospital(keep=1) as hospital:
            async with measured_install(data) as install:
                site = await install.new_site()
                await site.add_destination("rest", hospital.destination("rest"))
                await _deliver_a_card(install, site.id, hospital)
                starts = [await _start_again(install) for _ in range(STARTS)]
                report.at_most(f"up on an existing folder, median of {STARTS}", statistics.median(starts), "s", 5)
                report.figure("  the longest", max(starts), "s")
                await _deliver_a_card(install, site.id, hospital)
                await _idle(install, "with sampled tracing", options.seconds)
            # One after the other: side by side they would share their programs' pages, and each count half.
            async with Install(data) as install:
                await _deliver_a_card(install, site.id, hospital)
                await _idle(install, "without tracing", options.seconds)
