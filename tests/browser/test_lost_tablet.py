"""An administrator revokes a tablet in the console, and the tablet hears of it."""

import os
from contextlib import suppress
from dataclasses import replace

from playwright.async_api import Error, expect

from tests.support.browser import serious_findings
from tests.support.tablet import add_user
from tests.support.waiting import eventually


async def looks_right(tablet, name):
    if folder := os.environ.get("GOLDENHOUR_SCREENSHOTS"):
        await tablet.page.screenshot(path=f"{folder}/lost-{name}.png")
    assert await serious_findings(tablet.page) == []


async def test_a_locked_tablet_erases_all_but_its_unsent_card_which_arrives_once_it_is_found(tablet, site, browser):
    page = tablet.page
    await site.save_card(ticket="R001", patient={"family_name": "Listed"})
    await tablet.start()
    await tablet.sees("R001")
    await page.route("**/cards/*", lambda route: route.abort())
    await tablet.tap("New or unknown patient")
    await tablet.choose("Triage level", "3 Urgent")
    await tablet.tap("Save card")
    await tablet.sees("Kept on this tablet")
    card = f"/api/triage/{site.id}/cards/{page.url.rsplit('/', 1)[1]}"
    await tablet.tap("Next patient")
    await tablet.tap("New or unknown patient")
    await tablet.field("Family name").fill("Drafted")
    await tablet.tap("Lock")
    code = (await page.locator(".device-code").inner_text())[-10:].strip(" \u2068\u2069")[-8:]
    secrets = ("Listed", "Drafted", tablet.username, "eyJ")

    async def still_stored():
        stored = await page.evaluate("JSON.stringify(localStorage)")
        return tuple(each for each in secrets if each in stored)

    assert await still_stored() == secrets
    reloads = []
    page.on("load", lambda _: reloads.append(True))

    async with await browser.new_context(has_touch=True, locale="en-GB", service_workers="block") as context:
        console = replace(tablet, page=await context.new_page(), username=await add_user(site, "admin"))
        await console.page.goto(f"{tablet.url}/#/console/signed-in")
        await console.sign_in()
        row = console.page.get_by_role("row").filter(has_text=code)
        await expect(row).to_contain_text(tablet.username)
        await row.get_by_role("button", name="Revoke").tap()
        await console.page.get_by_role("dialog").get_by_role("button", name="Revoke").tap()
        await expect(row).to_contain_text("Revoked")
        await looks_right(console, "console")

    with suppress(Error):  # It may have heard already, and be reloading.
        await page.evaluate("dispatchEvent(new Event('online'))")
    await eventually(lambda: reloads, 90)
    await tablet.sees("An administrator has revoked this device")
    assert await still_stored() == ()
    await page.unroute_all()
    await page.evaluate("dispatchEvent(new Event('online'))")
    await tablet.sees("need a nurse")
    await looks_right(tablet, "erased")
    assert (await site.api.get(card)).status_code == 404

    await tablet.sign_in()

    async def arrived():
        return (await site.api.get(card)).is_success

    await eventually(arrived, 60)
