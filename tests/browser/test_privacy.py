"""A data-protection officer's screens."""

import zipfile

from playwright.async_api import expect

from tests.support.browser import serious_findings
from tests.support.tablet import add_user
from tests.support.waiting import eventually


async def test_an_officer_finds_exports_holds_and_erases_a_visit(tablet, site):
    page, card = tablet.page, await site.save_card(ticket="R007", patient={"family_name": "Żółć <b>"})
    card_url = f"/api/triage/{site.id}/cards/{card['id']}"
    await site.save_card(ticket="R008", patient={"family_name": "Zolcinska"})
    closing = {"action": "closed", "reason": "discharged"}
    changes = f"/api/triage/{site.id}/visits/{card['visit_key']}/changes/{card['id']}"
    (await site.api.put(changes, json=closing)).raise_for_status()

    async def rendered():
        return (await site.api.get(f"/api/documents/{site.id}/cards/{card['id']}/revisions/1/card.pdf")).is_success

    async def tick():
        await tablet.field("Name or number").fill("zolc")
        await tablet.tap("Search")
        await page.get_by_role("checkbox", name="Visit R007").check()

    async def erase():
        await tablet.tap("Erase…")
        await tablet.sees("This cannot be undone.")
        await tablet.field("Reason").fill("Request 12")
        await expect(tablet.button("Erase for good")).to_be_disabled()
        await tablet.field("Type ERASE to confirm").fill("erase")
        await tablet.tap("Erase for good")

    await page.goto(tablet.url)
    await tablet.sign_in(await add_user(site, "privacy"))
    await tick()
    await tablet.sees("Żółć <b>")
    await tablet.tap("Who had this data")
    await expect(page.get_by_role("region", name="Person")).to_contain_text("Anna Wrona")
    assert await serious_findings(page) == []
    await eventually(rendered)
    async with page.expect_download() as download:
        await tablet.tap("Download everything")
    with zipfile.ZipFile(await (await download.value).path()) as archive:
        assert f"visit-{card['visit_key']}/card-{card['id']}/revision-1.pdf" in archive.namelist()

    await tablet.tap("Place a legal hold")
    await tablet.field("Reason").fill("Case 7")
    await tablet.tap("Hold the records")
    await expect(page.get_by_role("dialog")).to_be_hidden()
    await erase()
    await tablet.sees("A record is under a legal hold.")
    await tablet.tap("Cancel")
    await tablet.tap("Legal holds")
    await tablet.tap("Lift the hold")
    await page.get_by_role("dialog").get_by_role("button", name="Lift the hold").tap()
    await tablet.sees("No record is held.")

    await tablet.tap("Find a patient")
    await tick()
    await erase()
    await tablet.sees("Finished")
    assert (await site.api.get(card_url)).status_code in (404, 410)

    await tablet.tap("Retention")
    await tablet.field("Days to keep a record").fill("7300")
    await tablet.tap("Set the retention period")
    await tablet.field("Type ERASE to confirm").fill("ERASE")
    await tablet.tap("Start erasing")
    await tablet.sees("without a change: 7300")
    await tablet.tap("Keep everything")
    await tablet.sees("Everything is kept.")
