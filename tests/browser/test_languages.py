"""A page fetches one language, in two parts, and never shows a message's key."""

import asyncio
import re

import pytest
from playwright.async_api import expect

MESSAGES = re.compile(r"/assets/(core|en|pl)-[\w-]{8}\.js$")


async def test_only_the_core_comes_first_and_a_lazy_screen_waits_for_the_rest(tablet):
    page, fetched, held = tablet.page, [], asyncio.Queue()
    page.on("request", lambda request: fetched.extend(MESSAGES.findall(request.url)))
    await tablet.start()
    await tablet.tap("Surge")
    await expect(page.get_by_role("heading", name="Surge", level=1)).to_be_visible()
    assert fetched == ["core"]

    await page.route(MESSAGES, lambda route: held.put_nowait(route), times=1)
    async with page.expect_event("requestfinished", lambda request: "DashboardScreen" in request.url):
        await tablet.tap("Dashboard")
    route = await asyncio.wait_for(held.get(), 60)
    await expect(page.get_by_role("heading", level=1)).to_be_hidden()
    await route.continue_()
    await expect(page.get_by_role("heading", name="Dashboard", level=1)).to_be_visible()
    assert fetched == ["core", "en"]


@pytest.mark.parametrize("service_workers", ["allow"])
async def test_the_language_changes_and_survives_a_reload_without_a_network(tablet):
    page = tablet.page
    await tablet.start()
    await page.wait_for_function("() => navigator.serviceWorker.controller !== null")
    await page.context.set_offline(True)
    await page.goto(f"{tablet.url}/#/dashboard")
    await page.get_by_label("Language").select_option("Polski")
    await tablet.sees("Eksport CSV")
    await page.reload()
    await tablet.sees("Eksport CSV")


LOADED_FONTS = "[...document.fonts].filter((font) => font.status === 'loaded').map((font) => font.family).join()"


async def test_e3_a_jalali_site_reads_and_shows_its_dates_and_draws_any_script(tablet):
    page = tablet.page
    place = {"name": "Sina", "timezone": "Asia/Tehran", "language": "fa", "national_id_scheme": "iran"}
    await tablet.site.put_setting("", place | {"calendar": "jalali"})
    await tablet.start_card()
    await tablet.field("Family name").fill("陳 کریمی")
    await page.wait_for_function(f"() => ['Vazirmatn', 'Noto Sans TC'].every((name) => {LOADED_FONTS}.includes(name))")
    await tablet.field("Date of birth").fill("1404/12/30")
    await tablet.tap("Save card")
    await tablet.sees("Enter a real date as YYYY/MM/DD.")
    await tablet.field("Date of birth").fill("۱۴۰۳/۱۲/۳۰")
    await tablet.field("Temperature").fill("۳۸٫۵")

    card = await tablet.save()

    assert (card["patient"]["birth_date"], card["vitals"]["temperature"]) == ("2025-03-20", 38.5)
    await page.goto(f"{tablet.url}/#/visits/{card['visit_key']}")
    await tablet.sees("1403/12/30")
    await page.get_by_label("Language").select_option("فارسی")
    await tablet.sees("۱۴۰۳/۱۲/۳۰")
    await tablet.sees("۳۸٫۵")
    await expect(page.locator("html")).to_have_attribute("dir", "rtl")


@pytest.mark.parametrize("service_workers", ["allow"])
async def test_only_a_device_in_chinese_keeps_the_whole_font_and_draws_from_it_without_a_network(tablet):
    page = tablet.page
    kept = """async () => {
        const all = await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).keys()));
        return all.flat().filter(({ url }) => url.includes("noto-sans-tc")).length;
    }"""
    slices = "[...document.fonts].filter((font) => font.family.includes('Noto Sans TC'))"
    await tablet.start()
    await page.wait_for_function(f"() => navigator.serviceWorker.controller !== null && {slices}.length")
    assert await page.evaluate(kept) < 10

    await page.get_by_label("Language").select_option("繁體中文")
    total = await page.evaluate(f"{slices}.length")
    async with asyncio.timeout(60):
        while await page.evaluate(kept) < total:
            await asyncio.sleep(0.1)
    await page.context.set_offline(True)

    rare = "async () => (await document.fonts.load('1em \"Noto Sans TC Variable\"', '龘鬱')).map((font) => font.status)"
    assert set(await page.evaluate(rare)) == {"loaded"}
