"""A data-protection officer finds a patient, sees who had her data, and exports it."""

import hashlib
import io
import json
import uuid
import zipfile
from random import Random

from goldenhour_admin.service import SERVICE as ADMIN
from goldenhour_chassis.disclosure import PIECE_BYTES
from tests.support.adt import message, open_feed
from tests.support.dispatching import ADDRESS, open_centre
from tests.support.region import Region
from tests.support.replicas import Replicas
from tests.support.runs import Runs
from tests.support.waiting import eventually
from tests.support.wards import open_wards

HERS = {"family_name": "Żółć-Ґудзь", "given_name": "Łucja", "birth_date": "1961-03-09", "phone": "+48 601-234-567"}
ON_A_CARD = {"family_name": "Żółć-Ґудзь", "given_names": ["Łucja", "<b>"], "birth_date": "1961-03-09"}
STRANGER = {"family_name": "Obcy", "given_name": "Marek"}


def refs(**keys):
    return [{"kind": kind.replace("_", "-"), "key": key} for kind, key in keys.items()]


def opened(answer):
    assert answer.status_code == 200, answer.text
    with zipfile.ZipFile(io.BytesIO(answer.content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


async def test_a_patients_records_are_found_accounted_for_and_exported(install, site, hospital, central):
    officer = install.client(install.token("privacy", site.id, "Officer"))
    base, city, region = f"/api/admin/sites/{site.id}", await install.new_site(), Region.of(site)

    async def ask(what, **body):
        return (await officer.post(f"{base}/privacy/{what}", json=body)).raise_for_status().json()

    async def find(text="", **more):
        found = await ask("search", text=text, **more)
        assert (found["unanswered"], found["more"]) == ([], False)
        return {it["key"]: it["matched"] for it in found["records"]}

    await site.add_destination("his", hospital.destination("rest"))
    await site.add_destination("central", central.destination())
    (await site.api.post(f"{base}/subscriptions", json={"name": "Research"})).raise_for_status()
    await region.add_hospital("H1")
    await region.link("H1", city)
    centre, wards, feed = await open_centre(site, ("K1",)), await open_wards(site), await open_feed(site)

    # The caller names the stranger. The crew finds her as well.
    call = await centre.take(address=ADDRESS, caller_number="+380440000000", patient=STRANGER, casualties=2)
    job = await centre.assign(call, "K1")
    await centre.tap(job, "set_out", "on_scene")
    his, hers = (f"/calls/{call['id']}/records/{uuid.uuid4()}" for _ in range(2))
    other = await centre.send("PUT", his, {"assignment_id": job["id"], "patient": STRANGER, "comment": "his secret"})
    for comment in ("first words", "second words"):
        record = await centre.send("PUT", hers, {"assignment_id": job["id"], "patient": HERS, "comment": comment})

    async def her_run():
        return next(
            (it for it in (await Runs(site).send("GET", "/runs"))["runs"] if it["record_id"] == record["id"]), 0
        )

    run = await Runs(site).choose(await eventually(her_run), "H1")

    chance = Random(1)
    ecg = {"sample_rate": 2000, "samples": [chance.randrange(-900, 900) for _ in range(20_000)]}
    card = await site.save_card(patient=ON_A_CARD, ticket="R007", ecg=ecg)
    await site.save_card(card["id"], visit_id=card["visit_id"], patient=ON_A_CARD, ticket="R007", ecg=ecg, level=2)
    await city.save_card(patient=ON_A_CARD)
    stay = await wards.admit(
        "I1", visit_id=card["visit_id"], patient={"hospital_id": "P1", "home_phone": "22 555 0199"}
    )
    await wards.examine(stay)

    async def stay_quotes(it):
        return ((await wards.stay(stay))["card"] or {}).get("card_id") == it["id"]

    about_him = {"patient": {"family_name": "Obcy"}, "history": {"symptoms": "his secret"}}
    wrong = await site.save_card(visit_id=card["visit_id"], **about_him)
    await eventually(lambda: stay_quotes(wrong))
    await site.api.put(f"/api/triage/{site.id}/cards/{wrong['id']}/void", json={"reason": "wrong patient"})
    await eventually(lambda: stay_quotes(card))
    long_note = "NTE|1||" + chance.randbytes(PIECE_BYTES * 2 // 3).hex()
    own = [message("A31", "P1", name="X", more=long_note), message("A31", "P1", name="X")]
    swap = message("A17", "P1", name="X", more="PID|||P2||Obcy^Marek")
    await feed.send(*own, swap, message("A31", "P2", name="Obcy^Marek"))

    visit, chain = card["visit_key"], {call["id"], other["id"], record["id"], job["id"], run["key"]}
    by_name = await find("lucja ZOLC ґудзь")
    assert by_name.keys() == chain | {visit, stay["id"]}
    assert (by_name[record["id"]], by_name[visit], by_name[other["id"]], by_name[run["key"]]) == (1, 1, 0, 0)
    assert await find(birth_date="1961-03-09") == by_name
    assert await find("Łucja", birth_date="1961-03-10") == await find("nobody") == await find("zz'):* | \\") == {}
    for text in ("0601234567", "۶۰۱۲۳۴۵۶۷", "044 000 00 00", f"#{call['number']}", run["key"]):
        assert (await find(text)).keys() == chain, text
    for text in ("r007", card["visit_id"], "225550199", "P1"):
        assert (await find(text)).keys() == {visit, stay["id"]}, text

    reader = install.client(install.token("owner", site.id, "Reader"))
    for address in (
        *(centre.url(path) for path in (f"/calls/{call['id']}", hers, his, f"/calls/{call['id']}/records")),
        *(Runs(site).url(f"/runs/{run['key']}{end}") for end in ("", "/track")),
        wards.url(f"/admissions/{stay['id']}"),
        f"/api/triage/{site.id}/cards/{card['id']}",
    ):
        (await reader.get(address)).raise_for_status()
    records = refs(visit=visit, stay=stay["id"], call=call["id"], medical_record=record["id"], run=run["key"])
    report = await ask("report", records=records)  # At once: it waits for the trail by itself.
    read = [it for it in report["accesses"] if it["actor"]["name"] == "Reader"]
    assert sorted((it["action"], *(record["kind"] for record in it["records"])) for it in read) == [
        ("list_medical_records", "call", "medical-record"),
        ("read_admission", "visit", "stay"),
        ("read_call", "call"),
        ("read_card", "visit"),
        ("read_medical_record", "call", "medical-record"),
        ("read_run", "run"),
        ("read_track", "run"),
    ]
    assert other["id"] not in json.dumps(report)

    async def all_sent():
        sent = {
            (it["to"], it["name"], it["what"], it["state"]) for it in (await ask("report", records=records))["sendings"]
        }
        assert sent >= {
            ("destination", "his", "card", "delivered"),
            ("destination", "central", "call", "delivered"),
            ("subscription", "Research", "card", "offered"),
            ("linked-hospital", f"City Hospital ({city.id})", "run", "offered"),
        }
        assert ("destination", "central", "medical-record") in {it[:3] for it in sent}
        return True

    async def export(**more):
        return opened(await officer.post(f"{base}/privacy/export", json={"records": records, **more}))

    await eventually(all_sent, every=0.3)
    files = await eventually(export, every=0.5)
    manifest, everything = json.loads(files["manifest.json"]), b"".join(files.values())
    assert manifest["complete"]
    listed = {it["path"]: it["sha256"] for it in manifest["files"]}
    assert listed == {
        path: hashlib.sha256(files[path]).hexdigest() for path in files.keys() - {"index.html", "manifest.json"}
    }
    for revision in (1, 2):
        stem = f"visit-{visit}/card-{card['id']}/revision-{revision}"
        assert json.loads(files[f"{stem}.json"])["ecg"]["samples"] == ecg["samples"]
        assert (files[f"{stem}.pdf"][:4], files[f"{stem}-ecg.png"][1:4]) == (b"%PDF", b"PNG")
    revisions = json.loads(files[f"medical-record-{record['id']}/revisions.json"])
    assert [it["comment"] for it in revisions] == ["first words", "second words"]
    assert len(json.loads(files[f"stay-{stay['id']}/examinations.json"])) == 1
    assert [content for path, content in files.items() if path.startswith("adt/")] == own
    assert sorted(it["what"] for it in manifest["withheld"]) == ["adt-message", "patient-of-call", "void-card"]
    assert not [text for text in ("his secret", "Obcy", other["id"]) if text.encode() in everything]
    assert "Łucja &lt;b&gt; Żółć-Ґудзь" in files["index.html"].decode() and b"Reader" in files["index.html"]
    assert any(wrong["id"] in path for path in await eventually(lambda: export(with_void_cards=True), every=0.5))

    trail = (await site.api.post(f"{base}/audit/search", json={"record": record["id"], "limit": 200})).json()["entries"]
    officers = [it for it in trail if it["actor"]["name"] == "Officer"]
    assert {it["action"] for it in officers} == {"search_patient_records", "read_access_report", "export_patient_data"}
    assert "zolc" not in json.dumps(officers).lower() + install.log_text().lower()

    elsewhere = await city.api.post(f"/api/admin/sites/{city.id}/privacy/export", json={"records": records})
    assert elsewhere.json()["code"] == "patient-record-unknown"
    assert (await officer.post(f"{base}/privacy/search", json={"text": " ?"})).json()["field"] == "text"


async def test_a_silent_service_is_named_and_no_export_is_silently_partial(servers):
    async with Replicas(await servers.new_config()) as replicas:
        api = replicas.client(await replicas.start(ADMIN))
        await api.put("/api/admin/sites/city", json={"name": "City Hospital"})
        base, wanted = "/api/admin/sites/city/privacy", {"records": refs(visit=str(uuid.uuid4()))}

        found = (await api.post(f"{base}/search", json={"text": "Nowak"})).json()
        assert found["unanswered"] == ["bed-status", "dispatch", "hospital-finder", "triage"]
        assert "his-exporter" in (await api.post(f"{base}/report", json=wanted)).json()["unanswered"]
        refused = await api.post(f"{base}/export", json=wanted)
        assert (refused.status_code, refused.json()["code"]) == (503, "export-incomplete")

        partial = await api.post(f"{base}/export", json={**wanted, "allow_incomplete": True})
        files = opened(partial)
        assert "INCOMPLETE" in partial.headers["content-disposition"]
        assert json.loads(files["manifest.json"])["complete"] is False
        assert b"This export is incomplete" in files["index.html"]
