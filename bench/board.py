"""How long a large hospital's bed board takes to open in Chromium, and to answer a tap."""

import argparse
import asyncio
import statistics

from playwright.async_api import Page, expect

from bench import report
from bench.install import measured_install
from tests.support.browser import chromium, require_built_web_app
from tests.support.tablet import Tablet, add_user
from tests.support.wards import Wards

BEDS_IN_A_WARD, BEDS_IN_A_ROOM, OPENINGS = 40, 4, 7
PATIENCE_MS = 120_000

# Each time is taken after the frame that showed the beds, and counts from the start of the navigation.
WATCH = """(beds) => {
    const painted = (done) => requestAnimationFrame(() => setTimeout(() => done(performance.now())));
    const shown = (count) => new Promise((done) => {
        const look = () => document.getElementsByClassName("bed").length >= count && (seen.disconnect(), painted(done));
        const seen = new MutationObserver(look);
        seen.observe(document, { childList: true, subtree: true });
    });
    window.opened = Promise.all([shown(1), shown(beds)]);
    window.tap = (bed) => new Promise((done) => {
        const began = performance.now();
        document.querySelector(`[data-bed="${bed}"]`).click();
        painted((now) => done(now - began));
    });
}"""


async def _fill(wards: Wards, beds: int) -> int:
    """Nine beds in ten get a patient. Gives their number."""

    async def fill_ward(first: int) -> None:
        for number in range(first, min(beds, first + BEDS_IN_A_WARD)):
            room, place = divmod(number - first, BEDS_IN_A_ROOM)
            ward = f"Ward {first // BEDS_IN_A_WARD + 1}"
            await wards.add_bed(f"B{number}", ward, room=str(room + 1), number=str(place + 1), isolation=room == 0)
            if number % 10:
                patient = {"given_names": ["Maryam"], "family_name": f"Rahimi-{number}", "birth_date": "1961-03-09"}
                await wards.admit(f"B{number}", patient=patient, precaution="contact" if number % 25 == 1 else None)

    firsts = list(range(0, beds, BEDS_IN_A_WARD))
    for start in range(0, len(firsts), 4):
        await asyncio.gather(*map(fill_ward, firsts[start : start + 4]))
    return sum(1 for number in range(beds) if number % 10)


async def _open(page: Page, url: str) -> tuple[float, float, float]:
    await page.goto("about:blank")
    # The server forgets a board that nobody watches, and must then read it all again.
    await asyncio.sleep(2)
    await page.goto(f"{url}/#/beds")
    first, whole = await page.evaluate("window.opened")
    return first, whole, await page.evaluate("window.tap('B1')")


async def run(options: argparse.Namespace) -> None:
    beds = options.beds
    require_built_web_app()
    async with measured_install() as install, chromium() as browser:
        site = await install.new_site()
        wards = Wards(site, site.api)
        patients = await _fill(wards, beds)
        size = len((await wards.request("GET", "/board")).content)
        page = await browser.new_page(
            viewport={"width": 1280, "height": 800}, has_touch=True, locale="en-GB", service_workers="block"
        )
        page.set_default_timeout(PATIENCE_MS)
        expect.set_options(timeout=PATIENCE_MS)
        await Tablet(page, install.url, site, await add_user(site, "ward")).start()
        await expect(page.locator(".bed")).to_have_count(beds)
        await page.add_init_script(f"({WATCH})({beds})")
        times = [await _open(page, install.url) for _ in range(OPENINGS)]
    print(f"  {beds} beds, {patients} patients, {size / 1000:.0f} kB; {OPENINGS} loads in Chromium, its files cached")
    first, whole, tap = zip(*times, strict=True)
    report.figure("first screen, median", statistics.median(first), "ms")
    report.at_most("every bed, median", statistics.median(whole), "ms", 1000)
    report.figure("every bed, longest", max(whole), "ms")
    report.figure("choosing a patient, median", statistics.median(tap), "ms")
