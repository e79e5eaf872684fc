"""One patient's readings never reach another's card."""

import dataclasses
import uuid
from datetime import UTC, datetime

import pytest

from goldenhour.local.ports import free_port
from goldenhour_contracts.monitors import Occupancy
from goldenhour_triage import stays
from tests.monitors.messages import HEART_RATE, message, obx
from tests.monitors.wire import connected
from tests.support.waiting import eventually

KEY = uuid.uuid4()
STAY = stays.Stay(KEY, uuid.uuid4(), datetime.now(UTC), 60, 1, None, None, False, None)


class OpenCard:
    def __init__(self, site, visit_id):
        self.site, self.visit_id, self.id = site, visit_id, uuid.uuid4()
        self.monitor = f"/api/triage/{site.id}/monitors/bay"

    async def says(self, claim):
        body = {"visit_id": self.visit_id, "claim": claim}
        self.status = (await self.site.api.put(f"{self.monitor}/stays/{self.id}", json=body)).raise_for_status().json()
        return self.status["doubt"]

    async def leaves(self):
        (await self.site.api.delete(f"{self.monitor}/stays/{self.id}")).raise_for_status()

    async def takes(self):
        answer = (await self.site.api.post(f"{self.monitor}/snapshot", json={"visit_id": self.visit_id})).json()
        return answer.get("code") or {name: each["value"] for name, each in answer["state"]["readings"].items()}

    async def gets(self, wire, rate):
        async def taken():
            await wire.send(message(obx(HEART_RATE, rate)))
            return await self.takes() == {"heart_rate": rate}

        await eventually(taken)


@pytest.fixture
async def wire(site):
    port = free_port()
    await site.put_setting("/monitors/bay", {"port": port})
    async with connected(port) as wire:
        yield wire


async def test_of_two_open_cards_only_one_has_the_monitor_and_taking_it_over_starts_afresh(site, wire):
    await site.api.post(f"/api/triage/{site.id}/visits", json={"visit_id": "first", "ticket": "R001"})
    first, second = OpenCard(site, "first"), OpenCard(site, "second")
    assert (await first.says("if-free"), await second.says("if-free")) == (None, "other-visit")
    assert second.status["other_ticket"] == "R001"
    await first.gets(wire, 61)
    assert await second.takes() == "patient-unconfirmed"
    start = {"visit_id": "second", "mode": "adult", "permit": "any"}
    assert (await site.api.post(f"{second.monitor}/cuff/start", json=start)).json()["code"] == "patient-unconfirmed"

    await first.leaves()
    assert await second.says("if-free") == "other-visit"
    assert (await second.says("confirmed"), await second.takes()) == (None, {})
    await wire.send(message(obx(HEART_RATE, 140)))
    assert (await first.says("keep"), await first.takes()) == ("other-visit", "patient-unconfirmed")
    await second.gets(wire, 140)


async def test_a_cuff_start_is_in_the_audit_trail_before_it_is_sent_and_so_is_its_failure(site, wire):
    card = OpenCard(site, "first")
    await card.says("if-free")
    await card.gets(wire, 61)
    start = {"visit_id": "first", "mode": "adult", "permit": "any"}
    code = (await site.api.post(f"{card.monitor}/cuff/start", json=start)).json()["code"]  # HL7 has no such command.
    key = (await site.save_card(visit_id="first"))["visit_key"]

    async def recorded():
        found = await site.api.post(f"/api/admin/sites/{site.id}/audit/search", json={"record": key})
        return [(entry["action"], entry["outcome"]) for entry in found.json()["entries"][::-1]] == [
            ("stay_at_monitor", "done"),
            ("take_snapshot", "done"),
            ("start_cuff", "asked"),
            ("start_cuff", code),
            ("save_card", "done"),
        ]

    await eventually(recorded, every=0.2)


async def test_the_next_card_needs_no_confirmation_unless_the_last_patient_is_still_connected(site, wire):
    mistaken, first, second, third = (OpenCard(site, name) for name in "abcd")
    await mistaken.says("if-free")
    await mistaken.leaves()
    assert await first.says("if-free") is None
    await first.gets(wire, 61)
    await site.save_card(first.id, visit_id=first.visit_id)

    assert await second.says("if-free") == "previous-patient"
    await wire.send(message(obx(HEART_RATE, 62)))
    assert await second.takes() == "patient-unconfirmed"
    await second.leaves()

    await wire.send(message(obx(HEART_RATE, "", status="X")))
    assert await third.says("if-free") is None


async def test_a_card_left_open_while_the_next_patient_is_connected_takes_nothing(site, wire):
    card = OpenCard(site, "first")
    await card.says("if-free")
    await wire.send(message("PID|||1", obx(HEART_RATE, 61)))
    await wire.send(message("PID|||2", obx(HEART_RATE, 140)))
    assert (await card.says("keep"), await card.takes()) == ("patient-changed", "patient-unconfirmed")


@pytest.mark.parametrize(
    ("changes", "occupancy", "doubt", "over"),
    [
        ({}, {"changed_ago": 61, "unbroken_for": 30}, None, False),
        ({"earlier_used_ago": 90}, {"changed_ago": 70, "unbroken_for": 30}, None, False),
        ({"began_ago": 601}, {}, "left-open", True),
        ({"began_ago": 900, "used_ago": 400}, {}, None, False),
        ({"seen_ago": 21}, {}, None, True),
        ({"seen_ago": 21, "used_ago": 30}, {}, None, False),
    ],
)
def test_time_alone_ends_a_stay_only_when_it_is_not_in_use(changes, occupancy, doubt, over):
    stay = dataclasses.replace(STAY, **changes)
    assert (stays.doubt(stay, KEY, Occupancy(**occupancy), simulator=False), stay.is_over) == (doubt, over)


async def test_a_monitors_setting_names_only_a_serial_adapter_and_no_two_share_a_link(site):
    async def put(name, **body):
        answer = await site.api.put(f"/api/admin/sites/{site.id}/monitors/{name}", json=body)
        return answer.status_code, answer.json().get("field")

    for device in (
        "/tmp/notes",
        "../notes",
        "/dev/serial/by-id/..",
        "/dev/serial/by-id/a/../b",
        "loop://",
        "a\n",
        None,
    ):
        assert await put("a", protocol="ge-s5", device=device) == (422, "device")
    assert (await put("a"), await put("a", protocol="mindray-pds")) == ((422, "port"), (422, "host"))
    saved = await site.put_setting("/monitors/a", {"protocol": "ge-s5", "device": site.id})
    assert saved["settings"]["silent_after_seconds"] == 15
    assert await put("b", protocol="berry-pm6750", device=site.id) == (409, "device")
    await site.api.delete(f"/api/admin/sites/{site.id}/monitors/a")
