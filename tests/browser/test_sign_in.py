"""Single sign-on at a real provider, an emergency account and a second factor, as people meet them."""

import io
import os

import pyotp
import pytest
import zxingcpp
from PIL import Image
from playwright.async_api import expect

from tests.support.browser import serious_findings
from tests.support.install import goldenhour
from tests.support.openid_provider import CLIENT_SECRET, openid_provider
from tests.support.tablet import PASSWORD, Tablet, add_user
from tests.support.waiting import eventually

SETTINGS = "/api/admin/sites/_/sign-in"
PIN = "481592"


@pytest.fixture
async def tablet(browser, install, site):
    """Unlike the usual one, it may go to the provider."""
    context = await browser.new_context(
        viewport={"width": 1280, "height": 800}, has_touch=True, locale="en-GB", service_workers="block"
    )
    context.set_default_timeout(60_000)
    page, errors = await context.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    yield Tablet(page, install.url, site, "")
    await context.close()
    (await install.owner.put(SETTINGS, json={})).raise_for_status()
    assert errors == []


async def look(tablet, once_it_shows: str) -> None:
    await tablet.sees(once_it_shows)
    if folder := os.environ.get("GOLDENHOUR_SCREENSHOTS"):
        await tablet.page.screenshot(path=f"{folder}/sign-in-{once_it_shows.replace(' ', '-')}.png", full_page=True)


async def give_password(tablet, username: str) -> None:
    await tablet.field("User name").fill(username)
    await tablet.page.get_by_label("Password").fill(PASSWORD)
    await tablet.tap("Sign in")


async def at_provider(tablet, subject: str, *, consents: bool = True) -> None:
    await tablet.tap("Single sign-on")
    await tablet.page.get_by_placeholder("Enter any login").fill(subject)
    await tablet.page.get_by_placeholder("and password").fill("any")
    await tablet.tap("Sign-in")
    if consents:
        await tablet.tap("Continue")


async def test_it_is_set_up_in_the_console_and_a_nurse_works_through_it(tablet, install, site, tmp_path):
    page, addresses = tablet.page, []
    page.on("request", lambda request: addresses.append(request.url))
    keeper, other_site = f"keeper-{site.id}", await install.new_site(name="North Hospital")
    body = {"password": PASSWORD, "roles": ["admin"], "family_name": "Kos"}
    (await install.owner.put(f"/api/admin/sites/_/users/{keeper}", json=body)).raise_for_status()
    reserve = await add_user(site, "nurse", "Reserve")
    async with openid_provider(tmp_path, f"{install.url}/") as provider:
        await page.goto(f"{install.url}/#/console/sign-in")
        await tablet.sign_in(keeper)
        await page.get_by_label("Use an OpenID Connect provider").check()
        for label, text in (("Issuer", provider.issuer), ("Client id", "goldenhour"), ("Client secret", "wrong")):
            await page.get_by_label(label).fill(text)
        await tablet.tap("Add a group")
        for at, (group, place) in enumerate((("ed", site), ("north", other_site))):
            await page.locator(".group-rule").nth(at).get_by_label("Group").fill(group)
            await page.locator(".group-rule").nth(at).get_by_label("Site").select_option(place.id)
        await page.get_by_label("Require single sign-on").check()
        await tablet.tap("Save")
        await tablet.sees("The provider refuses the client's id or secret.")
        await page.get_by_label("Client secret").fill(CLIENT_SECRET)
        await tablet.tap("Save")
        await tablet.sees("needs an emergency account")
        for label in (f"{keeper} (The whole install)", f"{reserve} ({site.id})"):
            await page.get_by_label("Add an emergency account").select_option(label=label)
        await tablet.tap("Save")
        await expect(page.locator("form .tone-good")).to_be_visible()
        await look(tablet, "Roles from groups")
        assert await serious_findings(page) == []
        await tablet.tap("Sign out")

        provider.knows("anna", groups=["ed", "north"], given_name="Anna", family_name="Wrona")
        await page.goto(f"{install.url}/#/pin")
        await at_provider(tablet, "anna")
        await look(tablet, "Where are you working")
        await tablet.tap("City Hospital")
        for label in ("New PIN", "The PIN again"):
            await page.get_by_label(label).fill(PIN)
        await tablet.tap("Set PIN")
        await tablet.tap("Go to the start")
        await tablet.sees("New or unknown patient")
        await tablet.tap("Lock")

        # The provider still has her cookie, and must ask all the same.
        provider.knows("anna", groups=["ed"], given_name="Anna", family_name="Wrona")
        await at_provider(tablet, "anna", consents=False)
        await tablet.sees("New or unknown patient")
        await tablet.tap("Lock")
        await look(tablet, "This device is locked")
        await page.context.set_offline(True)
        for digit in PIN:
            await page.get_by_role("button", name=digit, exact=True).tap()
        await tablet.tap("New or unknown patient")
        await tablet.choose("Triage level", "3 Urgent")
        await tablet.tap("Save card")
        await page.wait_for_url("**/#/cards/*")
        card = f"/api/triage/{site.id}/cards/{page.url.rsplit('/', 1)[1]}"
        await tablet.tap("Lock")
        await page.context.set_offline(False)

        async def arrived():
            return (await site.api.get(card)).json().get("clinician")

        assert (await eventually(arrived, timeout=90))["family_name"] == "Wrona"

        provider.change(down=True)
        await tablet.tap("Single sign-on")
        await tablet.tap("Emergency account")
        await look(tablet, "The sign-in provider does not answer")
        await tablet.sign_in(reserve)
    (alert,) = (await site.api.get(f"/api/admin/sites/{site.id}/alerts")).json()["past"]
    assert (alert["topic"], alert["name"]) == ("emergency", reserve)
    assert [each for each in addresses if not each.startswith((install.url, provider.issuer, "blob:", "data:"))] == []
    assert [address for address in addresses if "eyJ" in address or "code=" in address.partition("#")[0]] == []


async def test_an_admin_enrols_by_the_qr_code_and_the_command_line_resets_it(tablet, install, site):
    page, admin = tablet.page, await add_user(site, "admin")
    (await install.owner.put(SETTINGS, json={"require_second_factor": True})).raise_for_status()
    await page.goto(install.url)
    await give_password(tablet, admin)
    await tablet.tap("Set up a second factor")
    await look(tablet, "Scan this")
    picture = Image.open(io.BytesIO(await page.get_by_role("img", name="QR code").screenshot()))
    await tablet.field("Code").fill(pyotp.parse_uri(zxingcpp.read_barcode(picture).text).now())
    await tablet.tap("Confirm")
    await look(tablet, "Recovery codes")
    recovery = await page.locator(".enrolment li").first.inner_text()
    await tablet.tap("I have kept them")
    await tablet.tap("Lock")

    await give_password(tablet, admin)
    await look(tablet, "Enter your authenticator")
    await tablet.field("Code").fill(recovery)
    await tablet.tap("Sign in")
    await expect(page.locator(".shell > header")).to_be_visible()
    # Otherwise pulling the network would make the password enough.
    assert await page.evaluate("JSON.parse(localStorage['goldenhour.people']).state.people[0].password") is None

    done = await goldenhour("reset-second-factor", admin, "--site", site.id, "--data", install.data)
    assert done.returncode == 0, done.stderr
    again = await install.client().post("/api/admin/session", json={"username": admin, "password": PASSWORD})
    assert again.json()["code"] == "second-factor-needed"
