"""An install is backed up at work, goes on for a while, is lost, and comes back in another folder."""

import asyncio
import json
import stat
import uuid

from goldenhour.data_folder import DataFolder
from tests.support.dispatching import Centre
from tests.support.install import Install, Site, goldenhour
from tests.support.syncing import Synced, ledger_of, open_synced
from tests.support.waiting import eventually

PASSPHRASE = {"GOLDENHOUR_BACKUP_PASSPHRASE": "a passphrase of some length"}


async def links(site, service):
    answer = await site.api.get(f"/api/deliveries/{service}/{site.id}/links")
    return {link["destination"]: link for link in answer.raise_for_status().json()["links"]}


async def ticket(site):
    answer = await site.api.put(f"/api/triage/{site.id}/tickets/{uuid.uuid4()}", json={})
    return answer.raise_for_status().json()["ticket"]


async def resume(site, name):
    """As the console does it: with no secret, so the stored ones must open."""
    stored = (await site.api.get(f"/api/admin/sites/{site.id}/destinations/{name}")).json()
    assert stored["paused"] is True
    await site.add_destination(name, stored | {"paused": False})


async def is_unpaused(site, name):
    return not (await site.api.get(f"/api/admin/sites/{site.id}/destinations/{name}")).json()["paused"]


async def his_has(site, waiting=0):
    return (await links(site, "his-exporter"))["his"]["waiting"] == waiting


def beats(central):
    return sum(request.path == "/api/heartbeat/" for request in central.requests)


async def test_a_restored_install_has_its_records_and_keys_and_sends_nothing_until_it_is_resumed(
    tmp_path, hospital, central
):
    file, new_data, card_id = tmp_path / "one.backup", tmp_path / "restored", uuid.uuid4()
    async with Install(arguments=["--https"]) as old:
        site = await old.new_site()
        await site.add_destination("his", hospital.destination("rest"))
        sync = await open_synced(site, central, crews=())
        first = await site.save_card(patient={"family_name": "Żółć"})
        await hospital.wait_for("rest", 1)
        await eventually(lambda: his_has(site))
        await hospital.set_mode("rest", "failing")
        await site.add_destination("central", central.destination() | {"paused": True})
        await site.save_card(card_id, visit_id="V2", level=3)
        call = await sync.centre.take()
        await sync.report("call", call["id"], "waiting")
        await eventually(lambda: his_has(site, waiting=1))
        (await site.api.put(f"/api/admin/sites/{site.id}/privacy/retention", json={"days": 30})).raise_for_status()

        # What a snapshot finds in a busy install: a call and a setting that are still on their way.
        async with ledger_of(old) as sql, sql.transaction():
            await sql.execute("select from ems_sync.inbox_cursors for update")
            late_call = await sync.centre.take()
            unpausing = asyncio.create_task(site.add_destination("central", central.destination()))
            await eventually(lambda: is_unpaused(site, "central"))
            taken = await goldenhour("backup", "--data", old.data, file, env=PASSPHRASE)
        await unpausing
        assert taken.returncode == 0, taken.stderr
        assert stat.S_IMODE(file.stat().st_mode) == 0o600
        assert json.loads((old.data / "last-backup.json").read_text())["bytes"] == file.stat().st_size
        restoring = asyncio.create_task(goldenhour("restore", "--data", new_data, file, env=PASSPHRASE))

        # The loss window: all this reaches the outside, and is not in the backup.
        await hospital.set_mode("rest", "on")
        await site.add_destination("his", hospital.destination("rest"))
        await hospital.wait_for("rest", 2)
        await site.save_card(card_id, visit_id="V2", level=4)
        lost, lost_ticket, lost_call = await site.save_card(), await ticket(site), await sync.centre.take()
        central_ids = [(await sync.report("call", it["id"]))["central_id"] for it in (call, late_call, lost_call)]
        before = await hospital.wait_for("rest", 4)
        token, authority = old.owner_token, (old.data / "tls/ca.crt").read_bytes()
        secrets = DataFolder(old.data).secrets()
    restored = await restoring
    assert restored.returncode == 0, restored.stderr
    assert "DELIVERIES ARE PAUSED" in restored.stdout
    assert f"{site.id}/his (rest): 1 waiting at the backup may be sent twice." in restored.stdout
    assert "Cards and medical records that it may have already: 2." in restored.stdout
    assert DataFolder(new_data).secrets() == secrets
    requests = len(central.requests)

    schedule = ["--backup-dir", tmp_path / "backups", "--backup-every", "2h", "--backup-keep", 1]
    async with Install(new_data, arguments=["--https", *schedule]) as new:
        assert (new_data / "tls/ca.crt").read_bytes() == authority
        site = Site(site.id, new.client(token))
        centre = Centre(site, site.api)
        sync = Synced(centre, central)
        cards = f"/api/triage/{site.id}/cards"
        assert (await site.api.get(f"{cards}/{first['id']}")).json()["patient"]["family_name"] == "Żółć"
        assert (await site.api.get(f"{cards}/{lost['id']}")).status_code == 404
        assert (await site.save_card(card_id, visit_id="V2", level=1))["revision"] == 2
        assert await ticket(site) != lost_ticket
        new_call = await centre.take()
        assert new_call["number"] > lost_call["number"]

        # Editing a paused destination ends neither its pause nor the notice.
        await site.add_destination("his", hospital.destination("rest") | {"paused": True})
        notice = (await site.api.get(f"/api/admin/sites/{site.id}/restored")).json()["destinations"]
        assert {name: (it["waiting"], it["unqueued"], it["in_doubt"]) for name, it in notice.items()} == {
            "central": (1, 1, 2),
            "his": (1, 0, 0),
        }
        await sync.report("call", new_call["id"], "waiting")  # NATS began empty, and events flow again
        await eventually(lambda: his_has(site, waiting=2))
        assert (hospital.count("rest"), len(central.requests)) == (4, requests)
        assert f"paused since a restore. Resume them in the console: {site.id}/central" in new.log_text()

        beats_before = beats(central)
        await resume(site, "his")
        await resume(site, "central")
        assert (await site.api.get(f"/api/admin/sites/{site.id}/restored")).json() == {"destinations": {}}
        repeat, correction = (await hospital.wait_for("rest", 6))[4:]
        assert repeat.idempotency_key == before[1].idempotency_key
        assert correction.idempotency_key not in {arrival.idempotency_key for arrival in before}
        await sync.report("call", new_call["id"])
        for each, central_id in zip((call, late_call), central_ids, strict=False):
            await sync.resolve(await sync.report("call", each["id"], "may_have_arrived"), central_id=central_id)
            await sync.report("call", each["id"], central_id=central_id)
        assert len(central.cards) == 4
        await eventually(lambda: beats(central) > beats_before)

        async with ledger_of(new) as sql:
            strangers = """select count(*) from pg_tables
                           where schemaname !~ '^(pg_|information)' and tableowner <> 'goldenhour_' || schemaname"""
            assert await sql.fetchval(strangers) == 0
            assert await sql.fetchval("select due_at > now() + interval '6 days' from admin.retention")
        await eventually((new_data / "last-backup.json").exists, 120)
        (scheduled,) = (tmp_path / "backups").iterdir()
        assert json.loads((new_data / "last-backup.json").read_text())["file"] == str(scheduled)
        assert json.loads((new_data / "backup-schedule.json").read_text())["every_seconds"] == 7200

    stopped = await goldenhour("backup", "--data", new_data, file)
    assert stopped.returncode == 0, stopped.stderr
    assert "holds every patient's data and the install's keys" in stopped.stdout
    assert not (new_data / "postgres/postmaster.pid").exists()
