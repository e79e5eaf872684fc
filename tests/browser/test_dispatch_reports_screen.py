"""Dispatch's reports and settings, as an owner sees them among all the other screens."""

from datetime import datetime, timedelta

from playwright.async_api import expect

from tests.support.browser import serious_findings
from tests.support.past_calls import past_calls
from tests.support.tablet import add_user


async def test_an_owner_reads_a_days_reports_and_sets_up_the_map(tablet, install, site):
    page, night = tablet.page, datetime.fromisoformat("2025-10-26T00:10Z")
    async with past_calls(install, site) as past:
        await past.shift("K1", night, 10)
        for hours, priority, drive in [(0, "emergency", 6), (1, "emergency", 10), (9, "transfer", 30)]:
            await past.call(night + timedelta(hours=hours), ("K1", 0, drive, 50), priority=priority)
    await page.goto(tablet.url)
    await tablet.sign_in(await add_user(site, "owner"))
    menu = page.get_by_role("navigation", name="Main")

    await menu.get_by_role("link", name="Reports").tap()
    await tablet.sees("There was no call and no shift in this span.")
    await expect(menu.locator("[aria-current]")).to_have_text(["Reports"])
    for end in ("First day", "Last day"):
        await tablet.field(end).fill("26.10.2025")

    await tablet.sees("Busiest is the hour from 02:00, with 2")
    await tablet.sees("Median 10 mins")
    await expect(page.get_by_role("row", name="K1").get_by_role("cell")).to_have_text(["3", "2.5", "10.0", "25%"])
    await expect(page.locator("canvas")).to_have_count(3)
    await page.get_by_role("combobox", name="Priority").select_option("emergency")
    await tablet.sees("Median 8 mins")
    assert await serious_findings(page) == []

    await page.set_viewport_size({"width": 360, "height": 740})
    await page.wait_for_function("() => document.documentElement.scrollWidth <= 360")
    assert (await page.locator(".shell > header").bounding_box())["height"] < 740 / 4

    await tablet.tap("Menu")
    await menu.get_by_role("link", name="Console").tap()
    await page.get_by_role("navigation", name="Console").get_by_role("link", name="Site", exact=True).tap()
    await tablet.field("Map's centre").fill("50,45 30,52")
    await tablet.field("On scene").fill("50")
    await tablet.field("Tile server").fill("http://127.0.0.1:9/tiles.png")
    await tablet.tap("Save")
    await tablet.sees("It needs {z}, {x} and {y}")
    await tablet.field("Tile server").fill("")
    await tablet.tap("Save")
    await tablet.sees("Saved, and in force.")
    saved = (await site.api.get(f"/api/admin/sites/{site.id}")).json()
    assert saved["map_centre"] == {"latitude": 50.45, "longitude": 30.52}
    assert (saved["overdue_minutes"], saved["tile_url"]) == ([3, 20, 50, 45, 45], None)
