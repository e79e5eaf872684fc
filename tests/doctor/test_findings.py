"""The rules behind the doctor's findings and the alerts, on folders and settings that the tests make."""

import json
import os
import sys
from datetime import UTC, datetime, timedelta
from typing import get_args
from uuid import uuid4

import asyncpg
import pytest

from goldenhour.data_folder import DataFolder, Secrets
from goldenhour.doctor.database import _about_queues, _Reader, about_link
from goldenhour.doctor.examination import examine
from goldenhour.doctor.findings import Finding
from goldenhour_admin.alerts import wording
from goldenhour_admin.alerts.housekeeping import Condition, judge
from goldenhour_admin.alerts.rules import Cause, Subject, Trouble
from goldenhour_chassis import disk, logs, upkeep
from goldenhour_chassis.courier.log import LinkEntry
from goldenhour_chassis.disk import MB
from goldenhour_chassis.migrate import CHASSIS_MIGRATIONS, migrate
from goldenhour_contracts.settings import DestinationChanged, MonitorChanged
from tests.standards.hospital_ca import HospitalCa

NOW = datetime.now(UTC)


def hours_ago(hours):
    return (NOW - timedelta(hours=hours)).isoformat()


@pytest.fixture
def folder(tmp_path):
    """As a stopped install leaves it."""
    folder = DataFolder(tmp_path)
    assert isinstance(folder.prepare(), Secrets)
    folder.settle_kind("real")
    (folder.postgres / "global").mkdir(parents=True)
    (folder.postgres / "PG_VERSION").write_text("17\n")
    (folder.postgres / "global" / "pg_control").touch()
    (tmp_path / upkeep.STARTED_WITH).write_text('{"disk_floor_mb": 1}')
    return folder


def writes(name, text):
    return lambda path: (path / name).write_text(text)


@pytest.mark.parametrize(
    ("harm", "faults"),
    [
        (lambda path: None, []),
        (lambda path: path.chmod(0o777), ["folder-open"]),
        (lambda path: (path / "secrets.json").chmod(0o640), ["secrets-open"]),
        (lambda path: (path / "secrets.json").unlink(), ["secrets-missing"]),
        (writes("secrets.json", "{"), ["secrets-unreadable"]),
        (writes("format", "999"), ["format-newer"]),
        (lambda path: (path / "postgres").rename(path / "gone"), ["database-missing"]),
        (writes("postgres/PG_VERSION", ""), ["database-damaged"]),
        (lambda path: (path / "run.json").touch(0o600), ["killed"]),
        (writes(upkeep.STARTED_WITH, '{"disk_floor_mb": 1000000000}'), ["disk-full"]),
        (writes(upkeep.STARTED_WITH, '{"disk_floor_mb": 1, "certificate": "gone.pem"}'), ["certificate-unreadable"]),
        (writes("last-backup.json", json.dumps({"finished_at": hours_ago(49)})), ["backup-old"]),
        (writes("last-backup.json", json.dumps({"failed_at": hours_ago(1), "error": "No room"})), ["backup-failed"]),
        (lambda path: os.utime(path / "kind", (0, NOW.timestamp() + 86_400)), ["clock-behind"]),
    ],
)
async def test_each_harm_to_a_stopped_install_is_named_and_nothing_else(folder, harm, faults):
    harm(folder.path)
    before = {path: path.stat().st_mtime_ns for path in folder.path.rglob("*")}

    findings = await examine(folder)

    assert [each.code for each in findings if each.level == "fault"] == faults
    assert before == {path: path.stat().st_mtime_ns for path in folder.path.rglob("*")}


async def test_a_folder_without_an_install_is_a_fault_and_is_not_made(tmp_path):
    assert [each.code for each in await examine(DataFolder(tmp_path / "typo"))] == ["no-install"]
    assert not (tmp_path / "typo").exists()


def test_a_finding_stays_on_its_line():
    assert Finding("fault", "backup-failed", "a\nOK b", "Mend it.").line == "FAULT   backup-failed: a OK b Mend it."


async def test_stuck_and_set_aside_events_are_named(servers):
    url = (await servers.new_config()).database_url.get_secret_value()
    await migrate(url, "triage", {"chassis": CHASSIS_MIGRATIONS})
    connection = await asyncpg.connect(url)
    try:
        db = _Reader(connection)
        assert await db.turn_to("triage")
        await db.execute(
            """insert into outbox (event_id, type, site, key, settings_number, data) values ($1, '', '', '', 0, '')""",
            uuid4(),
        )
        await db.execute("insert into inbox (source, number, key, envelope) values ('admin', 1, '', '')")
        assert await _about_queues(db, "triage") == []

        await db.execute(
            """update outbox set time = now() - interval '5 min'; update inbox set received_at = now() - interval '1 h';
               insert into set_aside (source, envelope, error) values ('admin', '', 'ValueError')"""
        )
        found = [each.code for each in await _about_queues(db, "triage")]
        assert found == ["outbox-stuck", "inbox-stuck", "events-set-aside"]
    finally:
        connection.terminate()


@pytest.mark.parametrize(
    ("state", "waited", "parked", "codes"),
    [
        ("ok", 5, 0, []),
        ("ok", 500, 1, ["deliveries-late", "deliveries-parked"]),
        ("down", 5, 0, ["destination-down"]),
        ("refused", 5, 0, ["destination-refused"]),
        ("paused", 500, 0, ["destination-paused"]),
    ],
)
def test_a_destinations_trouble_is_named_without_the_remotes_words(state, waited, parked, codes):
    counts = {"waiting": 1, "held": 0, "parked": parked, "oldest_waiting_seconds": waited}
    findings = list(about_link(LinkEntry(site="city", destination="his", state=state, reason="Nowak", **counts)))
    assert [each.code for each in findings] == codes and "Nowak" not in repr(findings)


@pytest.mark.parametrize(
    ("last", "every_seconds", "max_hours", "state"),
    [
        (None, None, None, "old"),
        ("damaged", None, None, "old"),
        (None, None, 0, "unwatched"),
        (None, None, 100, "none-yet"),
        ({"finished_at": hours_ago(47)}, None, None, "fresh"),
        ({"finished_at": hours_ago(2)}, 3600, None, "fresh"),
        ({"finished_at": hours_ago(3)}, 3600, None, "old"),
        ({"finished_at": hours_ago(2), "failed_at": hours_ago(1)}, 3600, None, "failed"),
        ({"finished_at": hours_ago(1), "failed_at": hours_ago(2)}, 3600, None, "fresh"),
    ],
)
def test_when_the_backup_of_a_three_day_old_install_is_overdue(folder, last, every_seconds, max_hours, state):
    os.utime(folder.path / "kind", (0, NOW.timestamp() - 3 * 86_400))
    if last:
        (folder.path / "last-backup.json").write_text(json.dumps(last))
    if every_seconds:
        (folder.path / "backup-schedule.json").write_text(json.dumps({"every_seconds": every_seconds}))

    backups = upkeep.backups(folder.path, max_hours, NOW)

    assert backups.state == state
    verdict = judge("city", Condition(None, backups, [], NOW)).get(Subject("city", "backup", "backup"))
    assert verdict == {"unwatched": None, "old": Trouble("backup-old"), "failed": Trouble("backup-failed")}.get(
        state, "fine"
    )


def test_a_site_hears_of_its_own_certificates_and_of_the_installs_only(tmp_path):
    (tmp_path / "city").mkdir()
    client, _ = HospitalCa().issue(tmp_path / "city" / "ward.pem")
    his = DestinationChanged(
        name="his", value={"kind": "rest", "url": "https://his.test", "client_certificate": client}
    )
    bay = MonitorChanged(name="bay", value={"label": "Bay", "port": 2575, "tls_certificate": "ward"})
    rows = [(event.type_name(), site, event.model_dump_json()) for site, event in (("town", his), ("city", bay))]
    certificates = [upkeep.own_certificate(tmp_path / "city" / "ward.pem"), *upkeep.certificates_in(rows, tmp_path)]

    def causes(site, days):
        verdicts = judge(site, Condition(None, None, certificates, NOW + timedelta(days=days)))
        return {subject.name: getattr(verdict, "cause", verdict) for subject, verdict in verdicts.items()}

    assert causes("city", -30) == {"https": "fine", "listener/ward": "fine"}
    assert causes("town", 0) == {"https": "certificate-expiring", "destination/his": "certificate-expiring"}
    assert set(causes("city", 2).values()) == {"certificate-expired"}


@pytest.mark.parametrize("total", [300 * MB, 20_000 * MB, 4_000_000 * MB])
def test_a_person_is_told_well_before_saves_stop(total):
    floor = disk.usual_floor(total)
    rooms = [disk.Room(free, total, floor) for free in (floor - 1, floor, 2 * floor - 1, total // 2)]
    assert [(room.is_full, room.is_low) for room in rooms] == [(1, 1), (0, 1), (0, 1), (0, 0)]


def test_every_cause_is_worded_in_every_language():
    for words in wording.WORDS.values():
        assert words.keys() == wording.WORDS["en"].keys() >= {f"cause.{cause}" for cause in get_args(Cause)}


def test_a_log_that_cannot_be_written_raises_nothing(monkeypatch):
    class FullFile:
        tries = 0

        def write(self, *_):
            self.tries += 1
            raise OSError(28, "No space left on device")

        flush = write

    monkeypatch.setattr(sys, "stderr", FullFile())
    logs.log.error("trouble")
    assert sys.stderr.tries
