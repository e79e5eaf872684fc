"""How long a card takes to be saved, and to reach the sandbox hospital on all five channels."""

import argparse
from collections import defaultdict

from bench import cpu, load, report
from bench.card_traffic import CardTraffic, Timing, arrival_ms, save_ms
from bench.install import consumers_catch_up, measured_install
from bench.rest_site import rest_site
from goldenhour_sandbox.hospital import CARD_CHANNELS, Arrival, Hospital
from tests.support.install import Install

WARM_UP_SECONDS = 3


async def _timed(install: Install, traffic: CardTraffic, rate: float, seconds: float) -> list[Timing]:
    await traffic.one_card(0)  # Opens the connections and loads the fonts.
    await load.on_schedule(rate, WARM_UP_SECONDS, traffic.one_card)
    before = cpu.cpu_seconds(install)
    timings = await load.on_schedule(rate, seconds, traffic.one_card)
    used = cpu.cpu_seconds(install) - before
    cpu.show("a card", {part: spent * 1000 / len(timings) for part, spent in used.items()})
    if not await consumers_catch_up(install) or traffic.unexpected:
        raise RuntimeError("A consumer fell behind, or a card arrived twice.")
    return timings


async def _saving(install: Install, seconds: float, *, documents: bool) -> None:
    print(f"  At 20 cards/s to a REST destination, {'with PDF and ECG' if documents else 'PDF off'}:")
    async with rest_site(install, documents=documents) as (_, traffic):
        timings = await _timed(install, traffic, 20, seconds)
    report.figure("save, p50", save_ms(timings, 50), "ms")
    report.at_most("save, p99", save_ms(timings, 99), "ms", 25)
    report.figure("save to arrival, p99", arrival_ms(timings, 99), "ms")


async def _five_channels(install: Install, seconds: float) -> None:
    print("  At 10 cards/s to five channels, with PDF and ECG:")
    site, traffic = await install.new_site(), CardTraffic(ecg=True)
    reached: dict[str, set[str]] = defaultdict(set)
    problems: list[str] = []

    def arrived(arrival: Arrival) -> None:
        card = arrival.values["ksm_uuid"]
        problems.extend(arrival.problems)
        reached[card].add(arrival.channel)
        if len(reached[card]) == len(CARD_CHANNELS):
            traffic.arrived(card)

    cards = f"{install.url}/api/triage/{site.id}/cards"
    async with Hospital(keep=1) as hospital, traffic.aim_at(cards, install.token("nurse", site.id)):
        hospital.watch(arrived)
        for channel in CARD_CHANNELS:
            await site.add_destination(channel, hospital.destination(channel))
        timings = await _timed(install, traffic, 10, seconds)
    if problems:
        raise RuntimeError(f"The hospital found fault with a card: {problems[0]}")
    report.figure("save to the last arrival, p50", arrival_ms(timings, 50), "ms")
    report.at_most("save to the last arrival, p99", arrival_ms(timings, 99), "ms", 250)


async def run(options: argparse.Namespace) -> None:
    async with measured_install(split=options.split) as install:
        await _five_channels(install, 2 * options.seconds)
        await _saving(install, options.seconds, documents=True)
        # Last, as the PDFs that nothing waits for are made afterwards.
        await _saving(install, 2 * options.seconds, documents=False)
