from playwright.async_api import expect

from tests.support.browser import serious_findings
from tests.support.tablet import add_user

WIDTH = 360


async def test_a_phone_reaches_every_entry_from_a_header_of_one_row(tablet, site):
    """The `tablet` fixture fails it if any of these screens throws, or asks another host for anything."""
    page = tablet.page
    await page.set_viewport_size({"width": WIDTH, "height": 740})
    await page.goto(tablet.url)
    await tablet.sign_in(await add_user(site, "owner"))
    header, entries = page.locator(".shell > header"), page.get_by_role("navigation", name="Main").get_by_role("link")
    menu = header.get_by_role("button", name="Menu")

    await menu.tap()
    await expect(tablet.button("Sign out")).to_be_in_viewport()
    assert await serious_findings(page) == []
    names = await entries.all_inner_texts()
    assert {"Waiting room", "Beds", "Dispatch", "Console"} <= set(names)
    await page.keyboard.press("Escape")
    await expect(entries).to_have_text(names[:3])

    for name in names:
        await menu.tap()
        await entries.get_by_text(name, exact=True).tap()
        await expect(entries.and_(page.locator("[aria-current]"))).to_have_text([name])
        await expect(page.locator("main :is(h1, h2)").first).to_be_attached()
        await expect(page.locator("main .waiting")).to_have_count(0)
        await expect(entries).to_have_count(3)
        assert (await header.bounding_box())["height"] < 60, name
        assert await page.evaluate("document.documentElement.scrollWidth") <= WIDTH, name
