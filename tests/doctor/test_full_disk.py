"""An install on a small file system of its own, which the test fills to the last byte."""

import json
import os
import shutil
import signal
import subprocess
from contextlib import suppress
from uuid import uuid4

import pytest

from goldenhour.data_folder import DataFolder
from goldenhour.doctor.examination import examine
from goldenhour_admin.service import SERVICE as ADMIN
from goldenhour_triage.service import SERVICE as TRIAGE
from tests.standards.hospital_ca import HospitalCa
from tests.support import adt
from tests.support.install import Install, goldenhour
from tests.support.recipients import Webhook
from tests.support.replicas import Replicas
from tests.support.waiting import eventually


@pytest.fixture
def small_disk(tmp_path):
    mount = ["mount", "-t", "tmpfs", "-o", "size=300m", "tmpfs", tmp_path]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("this user may not mount a tmpfs")
    yield tmp_path
    subprocess.run(["umount", "--lazy", tmp_path], check=True)


def fill(folder):
    assert os.path.ismount(folder)
    with (folder / "ballast").open("ab", buffering=0) as ballast:
        for block in (2**20, 4096):
            with suppress(OSError):
                while True:
                    ballast.write(bytes(block))


async def troubles(install):
    findings = await examine(DataFolder(install.data))
    return {each.code for each in findings if each.level in ("fault", "warning")} - {"clock-unsynchronised"}


async def test_a_full_disk_refuses_saves_tells_a_person_and_loses_nothing(small_disk, hospital):
    certificate = small_disk / "https.pem"
    HospitalCa().issue(certificate)  # It lasts a day.
    install = Install(small_disk / "data", arguments=["--cert", certificate, "--key", certificate])
    install._log = small_disk / "up.log"
    async with install, Webhook() as webhook:
        site, reserve = await install.new_site(language="en"), install.data / "reserve"
        await site.put_setting("/alert-settings", {"webhook_url": webhook.url, "recovered_seconds": 1})
        await site.add_destination("his", {**hospital.destination("rest"), "paused": True})
        feed = await adt.open_feed(site)
        saved = [await site.save_card() for _ in range(3)]
        usual = {"backup-none", "certificate-expiring"}
        assert await troubles(install) == {*usual, "destination-paused"}
        path, late = f"/api/triage/{site.id}/cards/{uuid4()}", {"visit_id": "late", "level": 1}
        admission = adt.message("A04")

        async def is_refused():
            answer = await site.api.put(path, json=late)
            assert (answer.status_code, answer.json()["code"]) == (503, "disk-full") and answer.headers["Retry-After"]

        # Something else takes all the room. The reserve keeps the database at work.
        assert reserve.stat().st_blocks * 512 > 2**24
        fill(small_disk)
        await eventually(lambda: not reserve.exists())
        await is_refused()
        async with adt.connected(feed.port) as sender:
            assert await sender.send(admission) == "AR"
        assert (await site.api.get(path)).status_code == 404
        assert (await site.api.get(f"/api/triage/{site.id}/cards/{saved[0]['id']}")).status_code == 200
        assert "Saves are refused" in (await webhook.hears("disk-full", "disk", "failing"))["text"]
        assert "Valid until" in (await webhook.hears("certificate", "https", "failing"))["text"]
        assert 'goldenhour_disk_full{service="admin"} 1.0' in (await site.api.get("/metrics")).text

        # It takes the reserve's room too, and PostgreSQL dies and cannot start.
        fill(small_disk)
        pids = install.run_file()["pids"]
        os.kill(pids["postgres"], signal.SIGKILL)
        await is_refused()
        assert {"disk-full", "postgres-down", "process-gone", "service-not-ready"} <= await troubles(install)

        (small_disk / "ballast").unlink()

        async def is_taken():
            answer = await site.api.put(path, json=late)
            return answer.is_success and answer.json()

        saved.append(await eventually(is_taken, 90))
        async with adt.connected(feed.port) as sender:
            assert await sender.send(admission) == "AA"
        await site.add_destination("his", hospital.destination("rest"))
        for card in saved:
            await hospital.wait_for_card("rest", card["id"], 90)
        await webhook.hears("disk-full", "disk", "recovered")

        async def is_well():
            assert await troubles(install) == usual
            return reserve.exists()

        await eventually(is_well, 60, every=0.5)
        assert install.run_file()["pids"]["up"] == pids["up"]
        await install.stop()

        (install.data / "secrets.json").chmod(0o644)
        done = await goldenhour("doctor", "--data", install.data, "--json")
        report = json.loads(done.stdout)
        assert done.returncode == 1 and report["faults"] == 1
        assert {"secrets-open", "stopped", *usual} <= {each["code"] for each in report["findings"]}


async def test_below_the_floor_only_saves_are_refused(servers, tmp_path):
    """It needs no file system of its own, so every user runs it."""
    async with Replicas(await servers.new_config(data_folder=tmp_path, disk_floor_mb=10**9)) as replicas:
        api = replicas.client(await replicas.start(ADMIN, TRIAGE))
        assert (await api.put("/api/admin/sites/city", json={"name": "City Hospital"})).is_success
        card = f"/api/triage/city/cards/{uuid4()}"

        async def is_refused():
            answer = await api.put(card, json={"visit_id": "1", "level": 1})
            return (answer.status_code, answer.json()["code"]) == (503, "disk-full")

        await eventually(is_refused)
        assert (await api.get(card)).json()["code"] == "card-unknown"
        assert (
            await api.post("/api/triage/advice", json={"edition": 4, "age_days": 14600, "needs_lifesaving": True})
        ).status_code == 200
        assert (await api.post("/api/triage/city/monitors/none/cuff/stop")).json()["code"] == "monitor-unknown"
