"""What the courier promises, seen from the hospital's side."""

import asyncio
import itertools
import time

import pytest

from tests.support.past_visits import schema_of
from tests.support.replicas import seen
from tests.support.waiting import eventually


@pytest.fixture
async def rest(site, hospital):
    await site.add_destination("rest", hospital.destination("rest"))


async def deliveries(site, **search):
    answer = await site.api.get(f"/api/deliveries/his-exporter/{site.id}", params=search)
    return answer.json()["deliveries"]


async def one_delivery(site, **search):
    return (await eventually(lambda: deliveries(site, **search)))[0]


async def act(site, delivery, action):
    return await site.api.post(f"/api/deliveries/his-exporter/{site.id}/{delivery['id']}/{action}")


async def link(site):
    return (await site.api.get(f"/api/deliveries/his-exporter/{site.id}/links")).json()["links"][0]


@pytest.mark.parametrize("mode", ["off", "hanging"])
async def test_a_hospital_that_was_down_catches_up_in_order_and_nobody_waits(site, hospital, mode):
    for channel in ("rest", "soap", "warehouse"):
        await site.add_destination(channel, {**hospital.destination(channel), "timeout_seconds": 5})
    await hospital.set_mode("rest", mode)
    cards = [await site.save_card(visit_id="one", level=level) for level in (4, 3, 2, 1)]
    expected = [(card["id"], card["level"]) for card in cards]

    assert seen(await hospital.wait_for("warehouse", 4)) == expected
    assert seen(await hospital.wait_for("soap", 4)) == expected
    assert hospital.arrivals("rest") == []

    await hospital.set_mode("rest", "on")

    assert seen(await hospital.wait_for("rest", 4, timeout=60)) == expected


async def test_a_stuck_record_holds_up_its_own_visit_and_no_other(site, hospital, rest):
    hospital.script("rest", lambda it: (500, {}, b"no") if it.values["ksm_prio"] == "5" else None)
    stuck = await site.save_card(visit_id="stuck", level=5)
    behind = await site.save_card(visit_id="stuck", level=2)
    others = [(await site.save_card())["id"] for _ in range(10)]

    assert {card for card, _ in seen(await hospital.wait_for("rest", 10))} == set(others)

    assert (await eventually(lambda: deliveries(site, record=behind["id"])))[0]["attempts"] == 0
    hospital.script("rest", None)
    assert seen(await hospital.wait_for("rest", 12, timeout=60))[10:] == [(stuck["id"], 5), (behind["id"], 2)]


async def test_a_repeat_after_a_lost_answer_carries_the_same_key_and_body(site, hospital):
    await site.add_destination("rest", {**hospital.destination("rest"), "timeout_seconds": 2})
    heard = []

    async def answer_too_late_once(arrival):
        heard.append((arrival.idempotency_key, arrival.raw))
        if len(heard) == 1:
            await asyncio.sleep(4)

    hospital.script("rest", answer_too_late_once)
    card = await site.save_card()

    delivery = await one_delivery(site, record=card["id"], state="delivered")
    log = (await site.api.get(f"/api/deliveries/his-exporter/{site.id}/{delivery['id']}")).json()["log"]
    assert (log[0]["outcome"], log[-1]["outcome"]) == ("unknown", "delivered")
    assert len(heard) > 1
    assert len(set(heard)) == 1
    assert heard[0][0] == delivery["idempotency_key"]


async def test_retry_after_is_honoured(site, hospital, rest):
    times = []

    def busy_once(_):
        times.append(time.monotonic())
        return (429, {"Retry-After": "4"}, b"") if len(times) == 1 else None

    hospital.script("rest", busy_once)
    await site.save_card()
    await hospital.wait_for("rest", 1)

    assert times[1] - times[0] >= 4


async def test_a_rejected_card_is_parked_holds_back_no_retriage_and_is_replaced_by_its_correction(site, hospital, rest):
    hospital.script("rest", lambda it: (400, {}, "Zły numer\x00".encode()) if it.values["ksm_numerek"] == "X" else None)
    card = await site.save_card(visit_id="one", ticket="X")
    retriage = await site.save_card(visit_id="one", ticket="R1", level=2)

    assert seen(await hospital.wait_for("rest", 1)) == [(retriage["id"], 2)]
    parked = await one_delivery(site, record=card["id"], state="parked")
    assert (parked["reason"], parked["remote_words"]) == ("HTTP 400", "Zły numer\ufffd")

    await site.save_card(card["id"], visit_id="one", ticket="R1")

    await one_delivery(site, record=card["id"], state="delivered")
    assert [it["state"] for it in await deliveries(site, record=card["id"])] == ["delivered", "replaced"]
    assert (await act(site, parked, "retry")).json()["code"] == "outdated"


async def test_a_parked_delivery_can_be_dismissed_and_retried(site, hospital, rest):
    await hospital.set_mode("rest", "rejecting")
    card = await site.save_card()
    parked = await one_delivery(site, state="parked")
    assert (await link(site))["parked"] == 1

    assert (await act(site, parked, "dismiss")).json()["state"] == "dismissed"
    assert (await link(site))["parked"] == 0

    await hospital.set_mode("rest", "on")
    await act(site, parked, "retry")
    assert seen(await hospital.wait_for("rest", 1)) == [(card["id"], 3)]


async def test_a_wrong_password_is_hardly_tried_and_the_right_one_at_once(site, hospital):
    await site.add_destination("rest", {**hospital.destination("rest"), "password": "wrong"})
    for _ in range(12):
        await site.save_card()

    async def refused_twice_with_all_ready():
        waiting = await deliveries(site, state="waiting")
        ready = [it for it in waiting if not it["waits_for"]]
        return len(ready) == 12 and sum(it["attempts"] for it in ready) >= 2

    await eventually(refused_twice_with_all_ready)
    assert (await link(site))["state"] == "refused"
    assert len(hospital.requests("rest")) <= 3

    await site.add_destination("rest", hospital.destination("rest"))

    assert len(await hospital.wait_for("rest", 12)) == 12


async def test_an_open_breaker_probes_with_another_record_each_time(site, hospital, rest):
    heard = []
    hospital.script("rest", lambda it: heard.append(it.values["ksm_uuid"]) or (503, {}, b""))
    for _ in range(10):
        await site.save_card()

    await eventually(lambda: len(heard) >= 7, timeout=60)

    assert (await link(site))["state"] == "down"
    assert all(one != other for one, other in itertools.pairwise(heard[4:]))


async def test_a_paused_destination_keeps_its_deliveries_and_a_removed_one_dismisses_them(site, hospital):
    await site.add_destination("rest", {**hospital.destination("rest"), "paused": True})
    kept = await site.save_card()
    await one_delivery(site, state="waiting")
    assert (await link(site))["state"] == "paused"
    await site.add_destination("rest", hospital.destination("rest"))
    assert seen(await hospital.wait_for("rest", 1)) == [(kept["id"], 3)]

    await site.add_destination("rest", {**hospital.destination("rest"), "paused": True})
    dropped = await site.save_card()
    await one_delivery(site, record=dropped["id"])
    await site.api.delete(f"/api/admin/sites/{site.id}/destinations/rest")

    assert (await one_delivery(site, state="dismissed"))["record"] == dropped["id"]
    assert hospital.count("rest") == 1


async def test_a_card_refused_once_goes_as_soon_as_the_credentials_work_again(site, hospital, rest):
    hospital.script("rest", lambda _: (401, {}, b""))
    refused = await site.save_card()

    async def link_is_refused():
        return (await link(site))["state"] == "refused"

    await eventually(link_is_refused)
    hospital.script("rest", None)
    later = await site.save_card()

    assert seen(await hospital.wait_for("rest", 2)) == [(later["id"], 3), (refused["id"], 3)]


async def test_a_200_whose_body_breaks_off_is_delivered_and_not_repeated(site):
    async def answer(reader, writer):
        await reader.readuntil(b"}")
        writer.write(b"HTTP/1.1 200 OK\r\nContent-Length: 50\r\n\r\nok")
        writer.close()

    async with await asyncio.start_server(answer, "127.0.0.1", 0) as server:
        url = f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}/"
        await site.add_destination("queue", {"kind": "queue", "url": url})
        await site.save_card()

        assert (await one_delivery(site, state="delivered"))["attempts"] == 1


async def test_an_exporter_keeps_no_document_of_a_card_that_it_has_no_destination_for(install, site, hospital, rest):
    card = await site.save_card()
    await hospital.wait_for("rest", 1)

    async with schema_of(install, "public") as sql:
        made = await sql.fetchval("select latest from pdf_render.outbox_head")
        cursor = "select applied >= $1 from warehouse_exporter.inbox_cursors where source = 'pdf-render'"
        await eventually(lambda: sql.fetchval(cursor, made))
        kept = "select count(*) from {}_exporter.attachments where record = $1"
        assert [await sql.fetchval(kept.format(name), card["id"]) for name in ("his", "warehouse")] == [1, 0]
