"""Searching the log, and changing many deliveries at once."""

import uuid

from goldenhour_chassis.courier import bulk, log, search
from tests.support.past_visits import schema_of
from tests.support.replicas import NO_PDF, Replicas, seen
from tests.support.waiting import eventually

WORDS = "Pacjentka ŻÓŁTEK: 100% zły PESEL"


def rejects(_):
    return 422, {"Content-Type": "text/plain; charset=utf-8"}, WORDS.encode()


async def add_rest(site, hospital, **more):
    hospital.expect("rest", NO_PDF)
    await site.add_destination("rest", {**hospital.destination("rest"), **more})


async def post(api, site, path, service="his-exporter", **body):
    answer = await api.post(f"/api/deliveries/{service}/{site.id}/{path}", json=body)
    assert answer.status_code == 200, answer.text
    return answer.json()


async def wait_for(site, count, api=None, **wanted):
    async def enough():
        found = (await post(api or site.api, site, "search", **wanted))["deliveries"]
        return len(found) == count and found

    return await eventually(enough)


async def test_the_remotes_words_are_shown_and_searched_only_with_the_clinical_permission(install, site, hospital):
    await add_rest(site, hospital)
    hospital.script("rest", rejects)
    await site.save_card()
    (parked,) = await wait_for(site, 1, state="parked")
    assert (parked["remote_words"], parked["remote_words_withheld"]) == (WORDS, False)
    for words, count in [("żółtek http", 1), ("0%", 1), ("żółtek nowak", 0), ("p_sel", 0)]:
        assert len((await post(site.api, site, "search", words=words))["deliveries"]) == count, words

    admin = install.client(install.token("admin", site.id))
    blind = await post(admin, site, "search", words="żółtek")
    assert (blind["deliveries"], blind["remote_words_searched"]) == ([], False)
    assert (await post(admin, site, "count", words="żółtek"))["dismiss"] == 0
    assert (await post(admin, site, "dismiss", words="żółtek"))["changed"] == 0
    log = f"/api/deliveries/his-exporter/{site.id}"
    shown = [
        *(await post(admin, site, "search", words="422"))["deliveries"],
        *(await admin.get(log)).json()["deliveries"],
        (await admin.get(f"{log}/{parked['id']}")).json(),
        await post(admin, site, f"{parked['id']}/dismiss"),
        await post(admin, site, f"{parked['id']}/retry"),
    ]
    assert [each["remote_words_withheld"] for each in [*shown, *shown[-1]["log"]]] == [True] * 6
    assert "PESEL" not in str(shown)


async def test_pages_and_time_ranges_miss_nothing_and_repeat_nothing(site, hospital):
    await add_rest(site, hospital, paused=True)
    cards = [(await site.save_card())["id"] for _ in range(5)]
    everything = await wait_for(site, 5)
    assert [each["record"] for each in everything] == cards[::-1]

    first = await post(site.api, site, "search", limit=3)
    second = await post(site.api, site, "search", limit=3, before=first["deliveries"][-1]["cursor"])
    assert (first["deliveries"] + second["deliveries"], first["more"], second["more"]) == (everything, True, False)

    moment = everything[2]["queued_at"]
    since, until = [(await post(site.api, site, "search", **{end: moment}))["deliveries"] for end in ("since", "until")]
    assert since + until == everything
    assert everything[2] in since

    for body, field in [({"since": moment, "until": moment}, "until"), ({"before": "9" * 70}, "before")]:
        refused = await site.api.post(f"/api/deliveries/his-exporter/{site.id}/search", json=body)
        assert (refused.status_code, refused.json()["field"]) == (422, field)


async def test_a_destinations_log_is_the_same_whether_it_is_gathered_or_walked(install, site, hospital, monkeypatch):
    await add_rest(site, hospital)
    await site.add_destination("other", {**hospital.destination("rest"), "paused": True})
    await site.save_card()
    await wait_for(site, 1, state="delivered")
    hospital.script("rest", rejects)
    await site.save_card()
    await wait_for(site, 1, state="parked")
    await add_rest(site, hospital, paused=True)
    await site.save_card()
    await wait_for(site, 6)

    async with schema_of(install, "his_exporter") as sql:

        async def found(**wanted):
            asked = search.DeliverySearch(destination="rest", **wanted)
            return (await search.find(sql, site.id, asked, log.View("", clinical=True))).deliveries

        for few in (search.FEW, 1):
            monkeypatch.setattr(search, "FEW", few)
            first = await found(limit=2)
            pages = first + await found(before=first[-1].cursor)
            assert [each.state for each in pages] == ["waiting", "parked", "delivered"]
            assert await found(state="delivered") == pages[2:]


async def test_a_retry_of_many_never_releases_a_held_card_even_once_it_was_dismissed(site, hospital):
    await add_rest(site, hospital, export_unregistered=False)
    hospital.script("rest", rejects)
    await site.save_card()
    card = await site.save_card(registration={"main_book_no": 1})
    await wait_for(site, 1, state="parked")
    assert (await post(site.api, site, "count", state="held"))["retry"] == 0

    assert (await post(site.api, site, "dismiss"))["changed"] == 1
    assert (await post(site.api, site, "dismiss", state="held"))["changed"] == 1
    hospital.script("rest", None)

    assert (await post(site.api, site, "retry"))["changed"] == 0
    assert (await post(site.api, site, "retry", state="dismissed"))["changed"] == 1
    assert seen(await hospital.wait_for("rest", 1)) == [(card["id"], 3)]


async def test_a_resent_file_keeps_its_name_and_its_content(site, hospital):
    hospital.expect("csv", NO_PDF)
    await site.add_destination("csv", hospital.destination("csv"))
    card = await site.save_card()
    await wait_for(site, 1, state="delivered")
    await site.save_card(card["id"], visit_id=card["visit_id"], level=1)
    await wait_for(site, 2, state="delivered")

    wanted = {"destination": "csv", "since": "2020-01-01T00:00:00Z", "until": "2100-01-01T00:00:00Z"}
    answer = await site.api.put(f"/api/deliveries/his-exporter/{site.id}/resends/{uuid.uuid4()}", json=wanted)

    await wait_for(site, 1, state="delivered", resend=answer.json()["id"])
    first, corrected, again = await hospital.wait_for("csv", 3)
    assert (again.file_name, again.raw) == (corrected.file_name, corrected.raw)
    assert first.file_name < again.file_name


async def test_many_are_retried_in_batches_in_their_order_and_only_up_to_the_count(servers, hospital, monkeypatch):
    monkeypatch.setattr(bulk, "BATCH", 2)
    async with Replicas(await servers.new_config()) as replicas:
        site = await replicas.path_to_warehouse(hospital)
        api, at = replicas.client(replicas.exporter), {"service": "warehouse-exporter"}
        hospital.script("warehouse", rejects)
        cards = [(await site.save_card(visit_id="one"))["id"] for _ in range(3)]
        await wait_for(site, 3, api, state="parked", **at)
        counted = await post(api, site, "count", **at)
        await site.save_card()
        await wait_for(site, 4, api, state="parked", **at)
        hospital.script("warehouse", None)

        first = await post(api, site, "retry", until=counted["as_of"], **at)
        second = await post(api, site, "retry", until=counted["as_of"], after=first["next"], **at)

        assert (counted["retry"], first["changed"], second) == (3, 2, {"changed": 1, "next": None})
        assert [card for card, _ in seen(await hospital.wait_for("warehouse", 3))] == cards
        await wait_for(site, 1, api, state="parked", **at)
