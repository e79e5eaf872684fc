"""How smooth the dispatcher's console stays in Chromium, with many crews and a steady stream of changes."""

import argparse
import asyncio
import time
from itertools import cycle

from playwright.async_api import Page, expect

from bench import report
from bench.install import measured_install
from tests.support.browser import chromium, require_built_web_app
from tests.support.dispatching import FACILITY, Centre, open_centre
from tests.support.tablet import PASSWORD, Tablet, add_user

CREWS, BASES = 500, 20
SMOOTH_FRAME_MS, SMOOTH_KEY_MS = 50, 100
"""What counts as smooth here: no frame as long as a browser's "long task", and a key that seems to show at once."""
WATCH = """() => {
    const seen = (window.seen = { frames: [], longTasks: [], keys: [], redraws: 0 });
    let last = performance.now();
    const frame = () => {
        const now = performance.now();
        seen.frames.push(now - last);
        last = now;
        requestAnimationFrame(frame);
    };
    requestAnimationFrame(frame);
    new PerformanceObserver((list) => seen.longTasks.push(...list.getEntries().map((task) => task.duration)))
        .observe({ type: "longtask" });
    addEventListener("keydown", ({ timeStamp }) =>
        requestAnimationFrame(() => setTimeout(() => seen.keys.push(performance.now() - timeStamp))));
    new MutationObserver(() => seen.redraws++)
        .observe(document.querySelector(".desk-crews"), { childList: true, subtree: true });
}"""


def _point(number: int) -> dict[str, float]:
    return {"latitude": 50.3 + number * 37 % 101 / 330, "longitude": 30.3 + number * 53 % 103 / 200}


async def _fill(centre: Centre, crews: int) -> tuple[list[str], list[tuple[str, dict[str, object]]]]:
    """A fifth of the crews get a call. Gives the other crews, and the calls with their content."""
    for number in range(BASES):
        base = {**FACILITY, "name": f"Base {number}", "address": {"point": _point(number * 7)}}
        await centre.send("PUT", f"/facilities/B{number}", base)
    names = [f"K{number}" for number in range(crews)]
    for number, name in enumerate(names):
        await centre.send("PUT", f"/crews/{name}", {"facility_id": f"B{number % BASES}"})
    calls: list[tuple[str, dict[str, object]]] = []
    for number, name in enumerate(names[: crews // 5]):
        content: dict[str, object] = {"address": {"typed": f"Street {number}", "point": _point(number)}}
        call = await centre.take(**content)
        await centre.tap(await centre.assign(call, name), "acknowledged", "set_out")
        calls.append((call["id"], content))
    return names[crews // 5 :], calls


async def _change(
    centre: Centre, idle: list[str], calls: list[tuple[str, dict[str, object]]], rate: float, seconds: float
) -> float:
    """On schedule: every other change moves a crew to another group, the rest reorder the calls. Gives their rate."""
    began = time.monotonic()
    async with asyncio.TaskGroup() as group:
        for number in range(int(rate * seconds)):
            await asyncio.sleep(began + number / rate - time.monotonic())
            turn = number // 2
            if number % 2:
                status = ("on_break", "free")[turn // len(idle) % 2]
                group.create_task(centre.send("PUT", f"/crews/{idle[turn % len(idle)]}/status", {"status": status}))
            else:
                call, content = calls[turn % len(calls)]
                priority = ("emergency", "non_emergency")[turn // len(calls) % 2]
                group.create_task(centre.take(call, **content, priority=priority, comment=str(number)))
    return int(rate * seconds) / (time.monotonic() - began)


async def _type(page: Page) -> None:
    await page.keyboard.press("F2")
    await page.get_by_role("textbox", name="Notes").focus()
    for letter in cycle("chest pain "):
        await page.keyboard.type(letter)
        await asyncio.sleep(0.2)


async def run(options: argparse.Namespace) -> None:
    require_built_web_app()
    async with measured_install() as install, chromium() as browser:
        site = await install.new_site()
        centre = await open_centre(site, crews=())
        idle, calls = await _fill(centre, CREWS)
        page = await browser.new_page(viewport={"width": 1440, "height": 900}, locale="en-GB", service_workers="block")
        tablet = Tablet(page, install.url, site, await add_user(site, "dispatcher"))
        await page.goto(install.url)
        await tablet.field("User name").fill(tablet.username)
        await page.get_by_label("Password").fill(PASSWORD)
        await page.keyboard.press("Enter")
        await expect(page.locator(".desk-crew-row")).to_have_count(CREWS, timeout=60_000)
        await expect(page.locator(".map-label")).to_have_count(BASES + len(calls), timeout=60_000)
        typing = asyncio.create_task(_type(page))
        await expect(page.locator("textarea")).not_to_be_empty(timeout=60_000)
        await page.evaluate(WATCH)
        reached = await _change(centre, idle, calls, options.change_rate, options.seconds)
        seen = await page.evaluate("window.seen")
        typing.cancel()
    print(f"  {CREWS} crews, {len(calls)} open calls, {reached:.0f} changes a second, {seen['redraws']} redraws")
    frames, keys = ([ms / 1000 for ms in seen[name]] for name in ("frames", "keys"))
    report.figure("between frames, p50", report.percentile_ms(frames, 50), "ms")
    report.at_most("between frames, p95", report.percentile_ms(frames, 95), "ms", SMOOTH_FRAME_MS)
    report.figure("between frames, p99", report.percentile_ms(frames, 99), "ms")
    report.figure("key to screen, p50", report.percentile_ms(keys, 50), "ms")
    report.at_most("key to screen, p95", report.percentile_ms(keys, 95), "ms", SMOOTH_KEY_MS)
    report.figure("key to screen, p99", report.percentile_ms(keys, 99), "ms")
    report.figure("tasks over 50 ms", len(seen["longTasks"]), "")
