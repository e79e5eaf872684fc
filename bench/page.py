"""The script that Chromium fetches from an install, with an empty cache, until a nurse has a triage card before her."""

import argparse

from playwright.async_api import Browser, Request, expect

from bench import report
from bench.install import measured_install
from tests.support.browser import WEB, chromium, require_built_web_app
from tests.support.tablet import PASSWORD, add_user

PATIENCE_MS = 60_000


async def _first_load(browser: Browser, url: str, username: str, language: str) -> tuple[int, int]:
    """The bytes on the wire, of script and of everything. What the waiting room fetches ahead is among them."""
    # A service worker goes on to store the whole app, which no screen waits for.
    async with await browser.new_context(locale=language, has_touch=True, service_workers="block") as context:
        page = await context.new_page()
        page.set_default_timeout(PATIENCE_MS)
        requests: list[Request] = []
        page.on("request", lambda request: requests.append(request))
        await page.goto(url)
        await page.locator("[autocomplete=username]").fill(username)
        await page.locator("[autocomplete=current-password]").fill(PASSWORD)
        async with page.expect_response(lambda answer: "/SurgeScreen-" in answer.url):
            await page.locator("form [type=submit]").tap()
        await page.locator(".room-head .primary").tap()
        await expect(page.locator(".card-screen .decision")).to_be_visible(timeout=PATIENCE_MS)
        await expect(page.locator("html")).to_have_attribute("lang", language)
        files = [request for request in requests if "/assets/" in request.url or request.url.endswith(".js")]
        sizes = [(request.url.endswith(".js"), (await request.sizes())["responseBodySize"]) for request in files]
    return sum(size for is_script, size in sizes if is_script), sum(size for _, size in sizes)


async def run(options: argparse.Namespace) -> None:
    require_built_web_app()
    languages = sorted(core.parent.name for core in WEB.glob("src/messages/*/core.ts"))
    async with measured_install() as install, chromium() as browser:
        for language in languages:
            nurse = await add_user(await install.new_site(language=language), "nurse")
            script, everything = await _first_load(browser, install.url, nurse, language)
            report.at_most(f"first load in {language}, compressed script", script / 1000, "kB", 200)
            report.figure("  with styles, fonts and pictures", everything / 1000, "kB")
