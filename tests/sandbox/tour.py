"""A visitor who does only what the demo's tour tells her."""

import re

from playwright.async_api import expect

from tests.support.waiting import eventually

PATIENCE_MS = 30_000


async def take_the_tour(page, look):
    """From the sign-in page. `look` is awaited with a name at each sight."""
    tour, main = page.get_by_role("complementary", name="Tour"), page.get_by_role("main")

    async def sees(place, text):
        await expect(place).to_contain_text(text, timeout=PATIENCE_MS)

    async def press(name, within=main):
        await within.get_by_role("button", name=name).first.click()

    async def go_on(role, step):
        await tour.get_by_role("button", name=f"Next: {role}").press("Enter")
        await sees(tour, f"step {step} of 6")

    await sees(main.get_by_role("list").first, re.compile("Dispatcher.*Crew.*Nurse.*Ward.*Hospital IT.*Wall board"))
    await look("sign-in")
    await press("Take the tour")
    await sees(tour, "Chest pain")
    await main.get_by_text("Chest pain").first.click()
    await expect(main.get_by_label("Caller's number")).to_have_value(re.compile("7001$"), timeout=PATIENCE_MS)
    await look("call")
    await page.keyboard.press("F4")
    await page.get_by_role("combobox", name="Call sign").fill("101")
    async with page.expect_response(lambda answer: "/assignments/" in answer.url):
        await page.keyboard.press("Enter")

    await go_on("Crew", 2)
    for name in ("Acknowledge", "On scene", "Write the medical record", "Take the patient from the call"):
        await sees(tour, f"“{name}”")
        await press(name)
    await main.get_by_label("Allergies").fill("Latex")
    await main.get_by_label("Pulse").first.fill("104")
    async with page.expect_response(lambda answer: "/records/" in answer.url and answer.request.method == "PUT"):
        await press(re.compile("^Save$"))
    await page.go_back()
    await sees(main.get_by_role("region", name="Hospital", exact=True), "City Hospital")
    await look("scene")
    async with page.expect_response(lambda answer: answer.url.endswith("/hospital")):
        await press("City Hospital")
    await press("At hospital")

    await go_on("Nurse", 3)
    await page.reload()
    her = main.get_by_role("region", name="Arrived, not yet taken over").get_by_role("listitem")
    await sees(her.filter(has_text="101"), "Maria Sample")
    await look("door")
    await press("Take over and triage", her.filter(has_text="101"))
    await expect(main.get_by_label("Allergies").first).to_have_value("Latex", timeout=PATIENCE_MS)
    await main.get_by_text("Emergent", exact=True).first.click()
    await look("card")
    await press("Save card")
    await page.wait_for_url(re.compile(r"/cards/[^/]+$"))

    await go_on("Ward", 4)
    offer = main.get_by_role("link", name="Maria Sample").first

    async def is_offered():  # The list is read once, and nobody is as quick as this visitor.
        await expect(main.get_by_role("heading", name="From triage")).to_be_visible(timeout=PATIENCE_MS)
        if not (offered := await offer.count()):
            await page.reload()
        return offered

    await eventually(is_offered)
    await offer.click()
    await expect(main.get_by_label("Family name").first).to_have_value("Sample", timeout=PATIENCE_MS)
    await main.get_by_role("combobox", name="Bed", exact=True).select_option(index=1)
    await look("bed")
    await press(re.compile("^Admit$"))
    await page.wait_for_url(re.compile(r"/admissions/[0-9a-f-]{36}"))

    await go_on("Nurse", 5)
    await sees(main.get_by_role("region", name="Steps"), re.compile("Call taken.*Taken over.*In bed"))
    await look("journey")
    await go_on("Hospital IT", 6)
    await sees(main, "warehouse")
    await look("reports")
    await press("End the tour", tour)
    await expect(tour).to_have_count(0)
