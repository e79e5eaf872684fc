"""What a nurse sees of a full disk, and an admin of an expiring certificate. `tests/doctor` fills a real disk."""

import os
import re

from playwright.async_api import expect

from goldenhour_chassis import disk
from tests.standards.hospital_ca import HospitalCa
from tests.support.browser import serious_findings
from tests.support.tablet import add_user


async def looks_right(tablet, once_it_shows):
    await tablet.sees(once_it_shows)
    if folder := os.environ.get("GOLDENHOUR_SCREENSHOTS"):
        await tablet.page.screenshot(path=f"{folder}/upkeep-{once_it_shows.split()[0]}.png")
    assert await serious_findings(tablet.page) == []


async def test_the_tablet_keeps_a_refused_card_and_the_status_page_warns_without_a_recipient(tablet, site, hospital):
    certificate, key = HospitalCa().issue()  # It lasts a day.
    secure = {"url": hospital.destination("rest")["url"].replace("http:", "https:"), "paused": True}
    await site.add_destination("his", {"kind": "rest", **secure, "client_certificate": certificate, "client_key": key})
    refusal, cards = disk.refusal().response(), re.compile("/cards/")
    await tablet.start_card()
    await tablet.page.route(
        cards, lambda route: route.fulfill(status=refusal.status_code, headers=dict(refusal.headers), body=refusal.body)
    )

    await tablet.tap("Save card")

    await tablet.sees("Kept on this tablet")
    await looks_right(tablet, "The server's disk is full")
    await tablet.page.unroute(cards)
    await tablet.page.evaluate("dispatchEvent(new Event('online'))")
    await expect(tablet.page.get_by_text("The server's disk is full")).to_be_hidden()
    assert len(await tablet.visits()) == 1

    admin = await add_user(site, "admin")
    await tablet.page.evaluate("localStorage.clear(); sessionStorage.clear()")
    await tablet.page.goto(f"{tablet.url}/?#/status")
    await tablet.sign_in(admin)
    await looks_right(tablet, "Certificate destination/his needs renewing")
    await tablet.sees("Valid until")
