"""Files that must be refused, and the schedule's housekeeping."""

import asyncio
import hashlib
import io
import json
import random
from datetime import UTC, datetime
from pathlib import Path

import pytest
from typer.testing import CliRunner

from goldenhour.backups import archive
from goldenhour.backups.archive import Manifest, Reader, Writer
from goldenhour.backups.restoring import check_empty
from goldenhour.backups.schedule import Schedule, Scheduler
from goldenhour.data_folder import DataFolder
from goldenhour.main import app
from goldenhour.refusal import Refusal
from tests.support.waiting import eventually

PASSPHRASE = b"a passphrase of some length"


@pytest.fixture(autouse=True)
def small_and_quick(monkeypatch):
    real = archive.Scrypt
    monkeypatch.setattr(archive, "PIECE", 64)
    monkeypatch.setattr(archive, "Scrypt", lambda salt, **cost: real(salt, **cost | {"n": 2}))


def written(dump=b"rows", passphrase=None, **changes):
    fields = {"stored_format": 1, "postgres": 15, "kind": "real", "roles": [], "files": {"tls/ca.crt": b"\xff\n"}}
    out = io.BytesIO()
    writer = Writer(out, Manifest.model_construct(taken_at=datetime.now(UTC), **fields | changes), passphrase)
    writer.write(dump)
    writer.finish()
    return out.getvalue()


def read(content, passphrase=None):
    reader = Reader(io.BytesIO(content), Path("FILE"), passphrase)
    return reader.manifest.files, b"".join(reader.dump())


def refusal_of(*arguments, **variables):
    result = CliRunner().invoke(app, list(map(str, arguments)), env=variables)
    assert isinstance(result.exception, Refusal), result.output
    return str(result.exception)


@pytest.mark.parametrize("passphrase", [None, PASSPHRASE])
def test_a_dump_of_any_length_comes_back_and_every_cut_or_changed_byte_is_refused(passphrase):
    for length in range(130):
        dump = random.Random(length).randbytes(length)
        assert read(written(dump, passphrase), passphrase) == ({"tls/ca.crt": b"\xff\n"}, dump)
    content = written(b"a patient's name" * 9, passphrase)
    assert (b"patient" in content) == (b"ca.crt" in content) == (passphrase is None)
    for at in range(len(content)):
        for spoilt in (content[:at], content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]):
            with pytest.raises(Refusal):
                read(spoilt, passphrase)


def test_an_encrypted_file_that_was_cut_and_given_a_new_checksum_is_refused():
    content = written(bytes(300), PASSPHRASE)
    for end in range(content.index(b"\n") + 1, len(content) - 32):
        with pytest.raises(Refusal):
            read(content[:end] + hashlib.sha256(content[:end]).digest(), PASSPHRASE)


@pytest.mark.parametrize(
    ("content", "passphrase", "words"),
    [
        (lambda: b"", None, "not a Goldenhour backup"),
        (lambda: written()[:-1], None, "cut short"),
        (lambda: written(files={"tls/../../x": b""}), None, "damaged"),
        (lambda: written().replace(b"backup 1", b"backup 2"), None, "newer Goldenhour"),
        (lambda: written(stored_format=999), None, "has format 999"),
        (lambda: written(passphrase=PASSPHRASE), None, "is encrypted"),
        (lambda: written(passphrase=PASSPHRASE), "another passphrase", "passphrase does not open"),
        (lambda: written(files={"secrets.json": b"{}"}), None, "secrets.json is damaged"),
    ],
)
def test_a_bad_file_is_refused_and_leaves_nothing(tmp_path, content, passphrase, words):
    (file := tmp_path / "file").write_bytes(content())
    assert words in refusal_of("restore", "--data", tmp_path / "new", file, GOLDENHOUR_BACKUP_PASSPHRASE=passphrase)
    assert list(tmp_path.iterdir()) == [file]


def test_only_an_empty_folder_or_an_interrupted_restore_is_restored_into(tmp_path):
    folder = DataFolder(tmp_path)
    folder.prepare()
    assert "is not empty" in refusal_of("restore", "--data", tmp_path, "file")
    (tmp_path / ".restoring").mkdir()
    check_empty(folder)
    folder.postgres.mkdir()
    assert "is not empty" in refusal_of("restore", "--data", tmp_path, "file")


@pytest.fixture
def folder(tmp_path):
    folder = DataFolder(tmp_path / "data")
    folder.path.mkdir()
    folder.prepare()
    return folder


def test_a_backup_replaces_no_other_file_and_takes_no_empty_passphrase(tmp_path, folder):
    folder.settle_kind("real")
    folder.postgres.mkdir()
    (folder.postgres / "PG_VERSION").write_text("18")
    (notes := tmp_path / "notes").write_text("mine")
    command = ("backup", "--data", folder.path)
    assert "is not a Goldenhour backup" in refusal_of(*command, notes)
    assert "the install's own files" in refusal_of(*command, folder.postgres / "x")
    assert "There is no folder" in refusal_of(*command, tmp_path / "unmounted/x")
    assert "too short" in refusal_of(*command, tmp_path / "x", GOLDENHOUR_BACKUP_PASSPHRASE="")
    assert notes.read_text() == "mine"


@pytest.mark.parametrize("flags", [(None, "1h", None), (Path(), "0h", None), (Path(), "hourly", None)])
def test_a_schedule_that_cannot_work_is_refused(flags):
    with pytest.raises(Refusal, match="--backup-"):
        Schedule.of(*flags, None)


async def test_old_backups_go_only_after_a_good_one_and_a_failure_is_noted(tmp_path, folder, monkeypatch):
    (into := tmp_path / "backups").mkdir()
    said, last = [], folder.path / "last-backup.json"
    scheduler = Scheduler(Schedule(into, 3600, 2, None), folder, said.append)
    own = [into / f"{scheduler._prefix}2020010{day}T000000Z.backup" for day in (1, 2, 3)]
    others = [into / "goldenhour-00000000-20200101T000000Z.backup", into / f"{scheduler._prefix}mine.backup"]
    for file in (*own, *others):
        file.touch()
    last.write_text('{"finished_at": "then"}')

    running = asyncio.create_task(scheduler.run())  # The folder has no database, so the real command fails.
    await eventually(lambda: said, 120)
    running.cancel()
    noted = json.loads(last.read_text())
    assert (noted["finished_at"], "failed_at" in noted) == ("then", True)
    assert "no database to back up" in noted["error"]
    assert set(into.iterdir()) == {*own, *others}

    monkeypatch.setattr(scheduler, "_back_up", lambda file: asyncio.to_thread(file.touch))
    assert await scheduler._attempt() is None
    left = set(into.iterdir())
    assert len(left) == 4 and left > {own[2], *others}
