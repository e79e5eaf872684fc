"""One patient from the call to the bed, with a dispatcher, a crew, a nurse and a ward each in their own browser."""

import os
import re
from contextlib import AsyncExitStack

import pytest
from playwright.async_api import expect

from tests.support.browser import serious_findings
from tests.support.crew_phone import PATIENCE_MS, crew_phone
from tests.support.dispatching import open_centre
from tests.support.region import Region
from tests.support.tablet import Tablet, add_user
from tests.support.waiting import eventually
from tests.support.wards import Wards


@pytest.fixture
async def desk(browser, install):
    """Signs a new user in, in a browser of her own. The test fails if a page throws."""
    errors = []
    async with AsyncExitStack() as stack:

        async def open_desk(site, role, family_name):
            screen = {"viewport": {"width": 1280, "height": 800}, "has_touch": True}
            context = await browser.new_context(**screen, locale="en-GB", service_workers="block")
            await stack.enter_async_context(context)
            context.set_default_timeout(PATIENCE_MS)
            user = Tablet(await context.new_page(), install.url, site, await add_user(site, role, "Iwa", family_name))
            user.page.on("pageerror", lambda error: errors.append(error))
            await user.start()
            return user

        yield open_desk
    assert errors == []


async def photograph(page, name):
    if folder := os.environ.get("GOLDENHOUR_SCREENSHOTS"):
        for scheme, width in (("dark", 390), ("light", 1280)):
            await page.emulate_media(color_scheme=scheme)
            await page.set_viewport_size({"width": width, "height": 800})
            await page.screenshot(path=f"{folder}/handover-{name}-{scheme}.png", full_page=True)


async def shows_steps(page, steps):
    listed = page.get_by_role("region", name="Steps").get_by_role("listitem")
    for step, by in steps.items():
        await expect(listed.filter(has_text=step)).to_contain_text(by)


async def test_one_patient_goes_from_the_call_to_the_bed_and_nothing_is_typed_twice(
    browser, install, site, tablet, desk
):
    nurse, region, wards = tablet, Region.of(await install.new_site()), Wards(site, site.api)
    centre = await open_centre(region.site, crews=())
    await region.add_hospital("H1", name="Harbour")
    await region.add_hospital("H2", name="University")
    await region.report("H2", wait_minutes=17)
    await region.link("H1", site)
    await wards.add_ward("Neurology")
    await wards.add_bed("N1", "Neurology")
    await site.save_card(level=4, ticket="W1", patient={"family_name": "Nowak"})
    dispatcher, ward = await desk(region.site, "dispatcher", "Lis"), await desk(site, "ward", "Sowa")
    await nurse.start()
    await nurse.tap("Inbound")

    async with crew_phone(browser, install, centre) as crew:
        console, keys = dispatcher.page, dispatcher.page.keyboard
        await expect(console.get_by_role("region", name="Free", exact=True)).to_contain_text("K1")
        await keys.press("F2")
        await expect(console.get_by_role("combobox", name="Address")).to_be_focused()
        await keys.insert_text("Behind the station")
        await keys.press("Alt+2")
        await keys.press("F4")
        await expect(console.get_by_role("combobox", name="Call sign")).to_be_focused()
        await keys.insert_text("K1")
        await keys.press("Enter")

        for step in ("Acknowledge", "Set out", "On scene", "Write the medical record"):
            await crew.tap(step)
        said = {"Family name": "Shevchenko", "Given name": "Olena", "Allergies": "Penicillin"}
        said |= {"symptoms": "Weak left arm", "Systolic": "190", "Diastolic": "105", "SpO": "94"}
        for label, text in said.items():
            await crew.field(label).first.fill(text)
        await crew.tap("Save")
        await expect(console.get_by_role("link", name="Shevchenko")).to_be_visible()
        await crew.page.go_back()

        advice = crew.page.get_by_role("region", name="Hospital", exact=True)
        best = advice.get_by_role("list", name="the best first").get_by_role("button").first
        await expect(best).to_contain_text("Harbour")
        assert (await site.api.get(f"/api/triage/{site.id}/ambulances")).json() == {"ambulances": []}
        await best.tap()
        await nurse.sees("Olena Shevchenko")
        await photograph(nurse.page, "coming")
        await nurse.tap("Acknowledge")
        await expect(advice).to_contain_text("They expect you")
        await crew.tap("Transporting")
        await crew.tap("At hospital")

        door = nurse.page.get_by_role("region", name="Arrived, not yet taken over")
        await expect(door).to_contain_text("Olena Shevchenko")
        await photograph(nurse.page, "door")
        await nurse.tap("Has a ticket already")
        await nurse.page.get_by_role("dialog").get_by_role("button", name="Nowak").tap()
        await expect(nurse.field("Allergies")).to_have_value("Penicillin")
        await expect(nurse.field("Family name")).to_have_value("Nowak")
        await expect(nurse.page.get_by_role("status").filter(has_text="does not say")).to_contain_text("Shevchenko")
        await photograph(nurse.page, "wrong")
        await nurse.tap("Undo the match")
        await nurse.page.get_by_role("dialog").get_by_role("button", name="Undo the match").tap()
        await nurse.sees("the crew's values were taken off this card")
        await expect(nurse.field("Allergies")).to_have_value("")
        await nurse.tap("Discard")

        arriving = nurse.page.get_by_role("region", name="Arriving by ambulance")
        await expect(arriving).to_contain_text("Olena Shevchenko")
        await photograph(nurse.page, "room")
        await arriving.get_by_role("button", name="Take over and triage").tap()
        await expect(nurse.field("Family name")).to_have_value("Shevchenko")
        await expect(nurse.field("Allergies")).to_have_accessible_description("Crew K1")
        await expect(nurse.field("Systolic")).to_have_accessible_description(re.compile(r"Crew K1, \d+ \w+ ago"))
        await nurse.field("SpO").fill("96")
        await expect(nurse.field("SpO")).not_to_have_accessible_description(re.compile("Crew"))
        await nurse.sees("Brought by crew K1")
        await photograph(nurse.page, "card")
        assert await serious_findings(nurse.page) == []
        await nurse.choose("Triage level", "2 Emergent")
        card = await nurse.save()
        crews = {"given_names", "family_name", "symptoms", "allergies", "systolic", "diastolic"}
        assert (set(card["from_crew"]["fields"]), card["vitals"]["spo2"]) == (crews, 96)
        await nurse.sees("Allergies (Crew K1)")
        await photograph(nurse.page, "saved")

        await ward.page.goto(f"{ward.url}/#/admissions/new?visit={card['visit_key']}")
        await expect(ward.field("Family name")).to_have_value("Shevchenko")
        await ward.page.get_by_role("combobox", name="Bed", exact=True).select_option("N1")
        await ward.page.get_by_role("button", name="Admit", exact=True).tap()
        await expect(ward.button("Journey").last).to_have_attribute("href", re.compile("journeys/."))
        stay = await wards.stay(ward.page.url.rsplit("/", 1)[1])
        assert (stay["card"]["level"], stay["card"]["vitals"]["systolic"]) == (2, 190)
        assert (stay["card"]["history"]["symptoms"], stay["arrival_mode"]["code"]) == ("Weak left arm", "1.5.2.1")

        async def counted():
            report = (await region.standings())["H1"]["report"]
            return (report["free_ward_beds"], report["waiting_to_be_seen"]) == (0, 1)

        await eventually(counted)
        (job,) = (await centre.get("/board"))["calls"][0]["call"]["assignments"]
        await centre.tap(job, "returning", "finished")
        next_call = await centre.take()
        await centre.tap(await centre.assign(next_call, "K1"), "acknowledged", "set_out", "on_scene")
        await expect(best).to_contain_text("University")
        await expect(advice.get_by_role("button", name=re.compile("^Harbour"))).to_contain_text("Short of beds")

    await ward.page.get_by_role("link", name="Journey", exact=True).tap()
    await shows_steps(ward.page, {"Wrong match undone": "Wrona", "Triage": "Wrona", "In bed": "Sowa"})
    await console.goto(f"{dispatcher.url}/#/journeys/{job['id']}")
    await shows_steps(console, {"Call taken": "Lis", "Hospital chosen": "Koval", "hospital's door": "Koval"})
