"""From a monitor's message to the tablet: every monitor's live stream, and one tablet's screen in Chromium."""

import argparse
import asyncio
import time
from contextlib import AsyncExitStack
from random import Random

from playwright.async_api import Browser, Page

from bench import cpu, monitor_load, report
from bench.install import measured_install
from goldenhour.local.ports import free_port
from tests.support.browser import chromium, require_built_web_app
from tests.support.install import Install, Site
from tests.support.tablet import Tablet, add_user

MONITORS = 200
TARGET_MS = 100
ON_SCREEN_EVERY = 0.103
"""The monitor on the screen reports faster than the others, to give a percentile, and out of step with the frames."""
LEAD_SECONDS, SETTLE_SECONDS = 3, 1

# Each time is taken after the frame that showed the value.
WATCH = """() => {
    const shown = (window.shown = []);
    const tile = document.querySelector(".live-view .heart_rate .value");
    new MutationObserver(() => requestAnimationFrame(() => {
        const value = Number(tile.textContent);
        if (value) setTimeout(() => shown.push([Date.now() / 1000, value]));
    })).observe(tile, { childList: true, characterData: true, subtree: true });
}"""


async def _add_monitor(site: Site, name: str) -> int:
    port = free_port()
    await site.put_setting(f"/monitors/{name}", {"port": port, "simulator": True})
    return port


async def _open_card(install: Install, browser: Browser, site: Site) -> Page:
    page = await browser.new_page(
        viewport={"width": 1280, "height": 800}, has_touch=True, locale="en-GB", service_workers="block"
    )
    tablet = Tablet(page, install.url, site, await add_user(site, "nurse"))
    await tablet.start_card()
    await tablet.sees("No signal")
    await page.locator(".live-view").scroll_into_view_if_needed()
    await page.evaluate(WATCH)
    return page


async def _row(install: Install, ward: Site, ports: list[int], page: Page, seconds: float, *, ecg: bool) -> None:
    async with AsyncExitStack() as stack:
        streams = []
        for number in range(MONITORS - 1):
            url = f"{install.url}/api/triage/{ward.id}/monitors/bay-{number}/live"
            token = install.token("nurse", ward.id, f"Nurse {number}")
            streams.append(await stack.enter_async_context(monitor_load.watching(url, token)))

        start, phases = time.time() + LEAD_SECONDS, Random(1)
        scripts = [monitor_load.script(start + phases.random(), seconds, 1, ecg=ecg) for _ in streams]
        on_screen = monitor_load.script(start + 0.5, seconds, ON_SCREEN_EVERY, ecg=ecg)
        playing = asyncio.gather(*map(monitor_load.play, ports, [*scripts, on_screen]))
        await asyncio.sleep(start - 0.5 - time.time())
        before = cpu.cpu_seconds(install)
        await playing
        await asyncio.sleep(SETTLE_SECONDS)
        used = cpu.cpu_seconds(install) - before
        painted = on_screen.waits(await page.evaluate("window.shown.splice(0)"))

    pairs = list(zip(scripts, streams, strict=True))
    values = [wait for sent, seen in pairs for wait in sent.waits(seen.heart_rates)]
    blocks = [at - due for sent, seen in pairs for due, at in zip(sent.blocks, seen.blocks, strict=True)]
    messages = sum(len(each.frames) for each in (*scripts, on_screen))
    sending = "vitals each second" + (
        f", and ECG at {monitor_load.ECG_RATE} Hz in {1 / monitor_load.ECG_BLOCK_SECONDS:g} blocks a second"
        if ecg
        else ""
    )
    print(f"  {MONITORS} monitors, {sending}: {messages / seconds:.0f} messages a second")
    for name, waits in (("vitals to a stream", values), ("ECG to a stream", blocks), ("vitals to the screen", painted)):
        if waits:
            report.figure(f"{name}, p50 of {len(waits):,}", report.percentile_ms(waits, 50), "ms")
            report.at_most(f"{name}, p99", report.percentile_ms(waits, 99), "ms", TARGET_MS)
    for part in ("services", "PostgreSQL", "NATS"):
        report.figure(f"CPU for a message, {part}", used[part] / messages * 1000, "ms")


async def run(options: argparse.Namespace) -> None:
    require_built_web_app()
    async with measured_install(split=options.split) as install, chromium() as browser:
        ward, desk = await install.new_site(), await install.new_site()
        ports = [await _add_monitor(ward, f"bay-{number}") for number in range(MONITORS - 1)]
        ports.append(await _add_monitor(desk, "bay"))
        page = await _open_card(install, browser, desk)
        for ecg in (False, True):
            await _row(install, ward, ports, page, options.seconds, ecg=ecg)
