"""An older release refuses data that a newer one has made unreadable to it, and changes nothing."""

import asyncpg
import pytest

from goldenhour.data_folder import DataFolder
from goldenhour.refusal import Refusal
from goldenhour.up.folder_format import check_database_and_mark
from goldenhour_chassis import stored_format
from goldenhour_chassis.migrate import migrate
from goldenhour_chassis.stored_format import FORMAT, NewerFormat
from tests.support.install import goldenhour


async def migrate_as_the_next_release(url, folder, script):
    (folder / f"{len(list(folder.glob('*.sql')))}.sql").write_text(script)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stored_format, "FORMAT", FORMAT + 1)
        await migrate(url, "triage", {"next": folder})


async def test_a_replica_runs_beside_a_newer_one_until_a_migration_shuts_it_out(servers, tmp_path):
    config = await servers.new_config()
    url, folder = config.database_url.get_secret_value(), DataFolder(tmp_path)
    await migrate(url, "triage", {})
    await check_database_and_mark(folder, url)
    assert (tmp_path / "format").read_text() == f"{FORMAT}\n"

    await migrate_as_the_next_release(url, tmp_path, "create table added ()")
    await migrate(url, "triage", {})
    # As after restoring a newer backup, where the folder's own mark says nothing.
    with pytest.raises(Refusal, match=f"has format {FORMAT + 1}"):
        await check_database_and_mark(folder, url)

    await migrate_as_the_next_release(url, tmp_path, f"update stored_format set oldest_reader = {FORMAT + 1}")
    with pytest.raises(NewerFormat):
        await migrate(url, "triage", {})
    settings = {"DATABASE_URL": url, "NATS_URL": config.nats_url.get_secret_value(), "VERIFY_KEY": config.verify_key}
    done = await goldenhour("run", "triage", "--port", 0, env={f"GOLDENHOUR_{k}": v for k, v in settings.items()})

    assert done.returncode == 1
    assert f"The schema triage needs a Goldenhour of format {FORMAT + 1}" in done.stderr.splitlines()[-1]
    assert "Traceback" not in done.stderr
    database = await asyncpg.connect(url)
    tables = await database.fetchval("select array_agg(tablename::text) from pg_tables where schemaname = 'triage'")
    await database.close()
    assert sorted(tables) == ["added", "migrations", "stored_format"]


async def test_up_refuses_a_newer_folder_before_any_server_starts(tmp_path):
    (tmp_path / "format").write_text(f"{FORMAT + 1}\n")

    done = await goldenhour("up", "--data", tmp_path, "--port", 0)

    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
    assert f"has format {FORMAT + 1}, and this Goldenhour reads formats up to {FORMAT}" in done.stderr
    assert {file.name for file in tmp_path.iterdir()} == {"format", "up.lock"}
