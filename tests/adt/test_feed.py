import asyncio
import socket

from goldenhour.local.ports import free_port
from tests.support.adt import Feed, connected, message, set_feed
from tests.support.outside import shared_file
from tests.support.waiting import eventually


async def stays(wards):
    found = await wards.send("POST", "/admissions/search", {})
    return found["admissions"] if isinstance(found, dict) else found


async def places(wards):
    return {
        stay["patient"]["hospital_id"]: (stay["status"], [place["bed_id"] for place in stay["placements"]])
        for stay in await stays(wards)
    }


async def test_a_stay_follows_the_feed_through_each_step_and_its_undoing(feed, wards):
    for event, at, expected in [
        ("A01", "icu^1^1", ("in_bed", ["I1"])),
        ("A02", "Medical^^2", ("in_bed", ["I1", "M2"])),
        ("A12", "ICU^1^1", ("in_bed", ["I1"])),
        ("A03", "ICU^1^1", ("discharged", ["I1"])),
        ("A13", "ICU^1^1", ("in_bed", ["I1"])),
        ("A11", "", ("cancelled", ["I1"])),
    ]:
        assert await feed.send(message(event, "P1", at, visit="77")) == ["AA"]
        assert (await feed.held(), await places(wards)) == ([], {"P1": expected}), event

    await feed.send(message("A20", "", more="NPU|ICU^1^2|H"), message("A01", "P2", "ICU^1^3"))
    await feed.send(message("A40", "P3", more="MRG|P2"), message("A02", "P3", "ICU^1^1"))
    assert (await places(wards))["P3"] == ("in_bed", ["I3", "I1"])
    assert (await wards.states())["I2"] == "out_of_service"
    await feed.send(message("A20", "", more="NPU|ICU^1^2|U"))
    assert (await wards.states())["I2"] == "ready"


async def test_a_repeat_changes_nothing_but_a_reused_control_id_is_a_new_message(feed, wards):
    there = message("A02", "P1", "ICU^1^2")
    await feed.send(message("A01", "P1", "ICU^1^1"), there, there.replace(b"1^2", b"1^3"))
    assert await feed.send(there.replace(b"CITY||||", b"CITY|||20260115103000|")) == ["AA"]
    assert await places(wards) == {"P1": ("in_bed", ["I1", "I2", "I3"])}


async def test_the_published_stay_is_applied(feed, wards):
    await wards.add_bed("A", "PREOP", room="101", number="1")
    await wards.add_bed("B", "IN1", room="214", number="1")
    names = ("a01-admit", "a08-update", "a02-transfer", "a03-discharge", "a04-no-location", "a08-no-patient")
    codes = await feed.send(*(shared_file(f"hl7/adt-{name}.hl7").read_bytes() for name in names))
    assert codes == ["AA"] * 5 + ["AE"]
    assert await places(wards) == {"10006579": ("discharged", ["A", "B"])}
    assert (await stays(wards))[0]["discharge"]["at"] == "2005-01-12T14:20:00Z"
    assert [each["code"] for each in await feed.held()] == ["adt-no-patient"]


async def test_only_the_same_patient_waits_behind_a_held_message(feed, wards):
    await feed.send(
        message("A01", "P1", "OIOM^^A"),
        message("A02", "P1", "ICU^1^2"),
        message("A01", "P2", "ICU^1^3"),
        message("A01", "P3", "ICU^1^3"),
        message("A02", "P3", "Medical^1^1"),
    )
    unknown, clash = await feed.held()
    assert [(each["code"], each["behind"]) for each in (unknown, clash)] == [("adt-bed-unknown", 1), ("bed-taken", 1)]
    assert await places(wards) == {"P2": ("in_bed", ["I3"])}

    await wards.send("POST", f"/adt/messages/{unknown['number']}/bed", {"bed_id": "I1"})
    await wards.send("POST", f"/adt/messages/{clash['number']}/dismiss", {"reason": "Wrong bed"})
    await feed.send(message("A01", "P4", "OIOM^^A"))
    await feed.until(held=0, waiting=0, unapplied=0)
    assert await places(wards) == {
        "P1": ("in_bed", ["I1", "I2"]),
        "P2": ("in_bed", ["I3"]),
        "P3": ("in_bed", ["M1"]),
        "P4": ("in_bed", ["I1"]),
    }
    listed = await feed.get("/messages")
    assert (listed["dismissed"][0]["dismissed_because"], listed["mappings"][0]["bed_place"]) == (
        "Wrong bed",
        "ICU / 1 / 1",
    )


async def test_the_end_of_another_visit_leaves_an_inpatient_alone_and_loose_times_hold_nobody_up(feed, wards):
    await feed.send(
        message("A01", "P1", "ICU^1^1", visit="1", pv1={44: "202001010800"}),
        message("A03", "P1", "Clinic", visit="2"),
    )
    assert await places(wards) == {"P1": ("in_bed", ["I1"])}
    await feed.send(
        message("A03", "P1", visit="1", pv1={45: "202001021005"}),
        message("A01", "P2", "ICU^1^1", pv1={44: "202001020950"}),
    )
    later = (await stays(wards))[0]
    assert (later["admitted_at"], later["placements"][0]["since"]) == ("2020-01-02T08:50:00Z", "2020-01-02T09:05:00Z")


async def test_an_emergency_patient_who_is_admitted_gets_an_inpatient_stay(feed, wards):
    await feed.send(
        message("A04", "P1", "ICU^1^1", visit="1", pv1={2: "E"}), message("A01", "P1", "Medical^1^1", visit="2")
    )
    found = {stay["type"]: (stay["status"], stay["visit_number"]) for stay in await stays(wards)}
    assert found == {"emergency": ("discharged", "1"), "from_emergency": ("in_bed", "2")}


async def test_the_declared_character_set_counts_however_packets_are_cut(feed, wards):
    utf8 = b"\x0b" + message("A01", "P2", name="\xc5\x81\xc4\x85cka", charset="UNICODE UTF-8") + b"\x1c\r"
    cut = utf8.index(b"\xc5") + 1
    async with connected(feed.port) as sender:
        sender.writer.write(b"\x0b" + message("A01", name="\xa3\xb1cka", charset="8859/2") + b"\x1c\r" + utf8[:cut])
        assert await sender.answer() == "AA"
        sender.writer.write(utf8[cut:])
        assert await sender.answer() == "AA"
    await feed.until(unapplied=0)
    assert [stay["patient"]["family_name"] for stay in await stays(wards)] == ["Łącka", "Łącka"]


async def test_an_empty_field_keeps_a_birth_date_and_a_null_clears_it(feed, wards):
    for event, sent, expected in [("A01", "19610309", "1961-03-09"), ("A08", "", "1961-03-09"), ("A08", '""', None)]:
        await feed.send(message(event, "P1", "ICU^1^1", pid={7: sent}))
        assert (await stays(wards))[0]["patient"]["birth_date"] == expected


async def test_what_cannot_be_stored_as_text_or_used_is_kept_and_answered(feed, wards, install):
    codes = await feed.send(
        message("A01", "P1", "ICU^1^1", name="No\0wak\\X00\\"),
        b"not\0HL7",
        message("A01", "P2", more="ZZZ|" + "x" * 2**20),
        message("A01", "P3", name="n" * 300),
        message("A17", "P4"),
        message("A31", "P5"),
        message("A01").replace(b"ADT^A01", b"ORU^R01"),
    )
    assert codes == ["AA", "AR", "AE", "AA", "AA", "AA", "AR"]
    assert [stay["patient"]["family_name"] for stay in await stays(wards)] == ["Nowak"]
    assert [each["code"] for each in await feed.held()] == [
        "adt-unreadable",
        "adt-too-long",
        "adt-invalid",
        "adt-by-hand",
    ]
    assert (
        f'goldenhour_adt_held_messages{{service="bed-status",site="{feed.site.id}"}} 4'
        in (await wards.api.get("/metrics")).text
    )
    async with install.client(install.token("admin", feed.site.id)) as admin:
        assert (await admin.get(wards.url("/adt/state"))).json()["held"] == 4
        assert (await admin.get(wards.url("/adt/messages"))).status_code == 403


async def test_a_taken_port_is_shown_until_it_is_free_and_the_old_port_closes(feed):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        moved = Feed(feed.site, taken.getsockname()[1])
        await set_feed(feed.site, {"port": moved.port})
        await moved.until(listening=False, fault="EADDRINUSE")
    await moved.until(listening=True, fault=None)
    assert await moved.send(message("A04")) == ["AA"]
    (old,) = await asyncio.gather(asyncio.open_connection("127.0.0.1", feed.port), return_exceptions=True)
    assert isinstance(old, ConnectionRefusedError)


async def test_no_two_listeners_may_be_given_one_port(feed, install):
    other, port = await install.new_site(), free_port()
    await other.put_setting("/monitors/bay", {"port": port})
    url = f"/api/admin/sites/{other.id}"
    for path, body, field in [
        ("", {"name": "B", "adt_feed": {"port": feed.port}}, "adt_feed.port"),
        ("", {"name": "B", "adt_feed": {"port": port}}, "adt_feed.port"),
        ("/monitors/bay", {"port": feed.port}, "port"),
    ]:
        refusal = (await other.api.put(url + path, json=body)).json()
        assert (refusal["code"], refusal["field"]) == ("port-in-use", field)
    await other.api.delete(f"{url}/monitors/bay")


async def test_a_sender_that_is_not_on_the_list_is_cut_off_and_named(feed):
    await set_feed(feed.site, {"port": feed.port, "allowed_senders": ["192.0.2.0/24"]})

    async def refused():
        await asyncio.gather(feed.send(message("A04")), return_exceptions=True)
        return (await feed.get("/state"))["refused_sender"] == "127.0.0.1"

    await eventually(refused, every=0.5)
    (outcome,) = await asyncio.gather(feed.send(message("A04")), return_exceptions=True)
    assert isinstance(outcome, asyncio.IncompleteReadError | ConnectionError)


async def test_messages_that_come_at_once_see_what_those_before_them_did(feed, wards):
    def at(minute, *args, **options):
        return message(*args, more=f"EVN||2026011510{minute}00+0000", **options)

    await wards.admit("M2", patient={}, visit_number="V9", admitted_at="2026-01-15T09:00:00Z")
    await feed.send(
        b"\r".join(
            [
                at(10, "A01", "P1", "ICU^1^1", visit="V1"),
                at(20, "A02", "P1", "ICU^1^2", visit="V1"),
                at(15, "A01", "P2", "ICU^1^1", visit="V2"),  # Typed as before P1 had left that bed.
                at(25, "A01", "P3", "ICU^1^2", visit="V3"),  # Taken.
                at(26, "A08", "P3", visit="V3"),
                at(27, "A08", "P1", visit="V1", pid={3: "P1~90010112349^^^^NI"}),
                at(28, "A01", "P4", "ICU^1^3", pid={3: "P4~90010112349^^^^NI"}),  # P1, as only a constraint knows.
                at(30, "A03", "P1", visit="V1"),
                at(35, "A02", "P9", "ICU^1^2", visit="V9"),
            ]
        )
    )
    assert [each["code"] for each in await feed.held()] == ["bed-taken", "patient-in-another-bed"]
    assert (await feed.get("/state"))["waiting"] == 1
    assert await places(wards) == {
        "P1": ("discharged", ["I1", "I2"]),
        "P2": ("in_bed", ["I1"]),
        "P9": ("in_bed", ["M2", "I2"]),
    }
    found = {stay["patient"]["hospital_id"]: stay for stay in await stays(wards)}
    assert found["P1"]["patient"]["national_id"] == "90010112349"
    assert found["P2"]["placements"][0]["since"] == "2026-01-15T10:20:00Z"
    states = await wards.states()
    assert [states[bed] for bed in ("I1", "I2", "I3", "M2")] == ["occupied", "occupied", "ready", "ready"]
