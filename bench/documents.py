"""Sustained cards with PDF and ECG to a REST destination, against typst alone on both cores."""

import argparse
import asyncio
import os
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from functools import partial
from uuid import uuid4

from bench import cpu, report
from bench.card_traffic import CARD, strip
from bench.install import consumers_catch_up, measured_install
from bench.rest_site import rest_site
from bench.sustained import sustained
from goldenhour_contracts.cards import Card
from goldenhour_contracts.settings import Site
from goldenhour_contracts.vitals import EcgStrip
from goldenhour_pdf_render import ecg_paper, rendering

SHEETS = 100


def _sheet(model: Card, site: Site, number: int) -> str:
    """It differs from the others as the cards that are sent do: by ids, time and ECG."""
    at, new = model.saved_at + timedelta(seconds=number / 20), uuid4()
    card = model.model_copy(update={"id": new, "visit_id": str(new), "saved_at": at, "triaged_at": at})
    return rendering.sheet_of(card, site, ecg_paper.lay_out(EcgStrip.model_validate(strip(number))), "full")


def _typst_alone(model: Card, site: Site, seconds: float) -> float:
    """Only the typesetting, of the same template, from input that is ready."""
    sheets, threads, now = (
        [_sheet(model, site, number) for number in range(SHEETS)],
        os.cpu_count() or 1,
        datetime.now(UTC),
    )

    def typeset(thread: int) -> float:
        own = sheets[thread::threads]
        rendering.typeset(own[-1], now, "full")
        start, done = time.monotonic(), 0
        while time.monotonic() < start + seconds:
            rendering.typeset(own[done % len(own)], now, "full")
            done += 1
        return done / (time.monotonic() - start)

    with ThreadPoolExecutor(threads) as pool:
        return sum(pool.map(typeset, range(threads)))


async def run(options: argparse.Namespace) -> None:
    async with measured_install(split=options.split) as install, rest_site(install, documents=True) as (site, traffic):
        model = Card.model_validate(await (await install.new_site()).save_card(**CARD, ecg=strip(0)))
        settings = Site.model_validate((await site.api.get(f"/api/admin/sites/{site.id}")).json())
        watch = {"cpu": partial(cpu.cpu_seconds, install), "catch_up": partial(consumers_catch_up, install)}
        ours = await sustained(traffic, options.seconds, at_once=24, **watch)
    report.figure("Goldenhour", ours.rate, "cards/s")
    cpu.show("a card", ours.cpu_ms)
    alone = await asyncio.to_thread(_typst_alone, model, settings, options.seconds)
    report.figure("typst alone, a thread for each core", alone, "cards/s")
    report.at_least("Goldenhour against typst alone", ours.rate / alone, "times", 0.5)
