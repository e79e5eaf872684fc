"""`goldenhour up` in one process: what it writes, what it refuses, and what it survives."""

import os
import shutil
import signal
import socket
import stat
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

import nats
import psutil
import pytest

from goldenhour import catalogue
from goldenhour.data_folder import DataFolder
from goldenhour.local.account import run_as, unprivileged_account
from goldenhour.local.binaries import find_nats, find_postgres
from goldenhour.refusal import Refusal
from tests.support.install import Install, goldenhour
from tests.support.waiting import eventually


def sentence(done: subprocess.CompletedProcess) -> str:
    """The one line with which the command refused."""
    lines = [line for line in done.stderr.splitlines() if not line.startswith("Getting ")]
    assert (done.returncode, len(lines), done.stdout) == (1, 1, ""), done.stderr
    return lines[0]


async def stored_level(install: Install, site, card) -> int:
    answer = await install.owner.get(f"/api/triage/{site.id}/cards/{card['id']}")
    assert answer.status_code == 200, answer.text
    return answer.json()["level"]


async def test_run_json_names_every_process_and_a_nats_that_needs_its_credentials(install):
    run = install.run_file()

    assert set(run["pids"]) == {"up", "nats", "postgres", *catalogue.NAMES}
    assert {run["pids"][name] for name in catalogue.NAMES} == {install.process.pid}
    assert [psutil.Process(run["pids"][name]).name() for name in ("nats", "postgres")] == ["nats-server", "postgres"]
    await (await nats.connect(run["nats_url"])).close()
    with socket.create_connection(("127.0.0.1", urlsplit(run["nats_url"]).port)) as stranger:
        stranger.sendall(b"CONNECT {}\r\nPING\r\n")
        assert b"Authorization Violation" in stranger.makefile("rb").read()


async def test_the_servers_leave_one_core_to_the_services_which_may_use_all(install):
    ours = os.sched_getaffinity(0)
    cores = {name: os.sched_getaffinity(pid) for name, pid in install.run_file()["pids"].items()}

    assert cores["triage"] == ours
    assert cores["postgres"] == cores["nats"] <= ours
    assert len(cores["nats"]) == max(len(ours) - 1, 1)


async def test_secrets_are_in_private_files_and_on_no_command_line_or_log(install):
    secrets = vars(DataFolder(install.data).secrets()).values()
    visible = install.log_text() + "".join(path.read_text() for path in install.data.glob("*.log"))
    for process in install.processes():
        with suppress(psutil.NoSuchProcess):
            visible += " ".join(process.cmdline())

    assert "nats-server" in visible
    assert not [secret for secret in secrets if secret in visible]
    for name in (".", "secrets.json", "run.json", "nats/nats.conf", "postgres"):
        assert stat.S_IMODE((install.data / name).stat().st_mode) & 0o077 == 0, name


async def test_a_real_install_has_no_demo_and_logs_no_address_that_was_asked_for(install):
    assert (await install.client().get("/demo.json")).status_code == 404
    assert (await install.owner.get("/api/nothing/Nowak?name=Nowak")).status_code == 404
    await eventually(lambda: "goldenhour token --data" in install.log_text())
    assert "Nowak" not in install.log_text()


async def test_a_second_up_on_the_folder_is_refused_and_disturbs_nothing(install):
    before = install.run_file()
    assert "already running" in sentence(await goldenhour("up", "--data", install.data, "--port", install.port))
    assert install.run_file() == before
    assert (await install.owner.get("/readyz")).status_code == 200


async def test_a_taken_port_is_refused_before_anything_starts(install, tmp_path):
    done = await goldenhour("up", "--data", tmp_path, "--port", install.port)
    assert f"Port {install.port} is already in use" in sentence(done)
    assert not (tmp_path / "postgres").exists()


async def test_a_first_start_without_the_network_says_what_to_do(open_folder, no_network):
    env = {**no_network, "GOLDENHOUR_CACHE": str(open_folder / "cache"), "PATH": str(open_folder)}
    done = await goldenhour("up", "--data", open_folder / "data", "--once", env=env)
    assert "connect to the network for the first start" in sentence(done)


@pytest.mark.parametrize(
    ("flags", "says"),
    [
        (["--cert", "a.pem"], "--cert and --key go together"),
        (["--plain-http", "--https"], "--plain-http cannot go with"),
        (["--cert", "/nonexistent/a.pem", "--key", "/nonexistent/a.pem"], "cannot be read"),
        (["--data", "/dev/null/data"], "cannot be the data folder"),
    ],
)
async def test_flags_that_cannot_work_are_refused(tmp_path, flags, says):
    assert says in sentence(await goldenhour("up", "--data", tmp_path, "--once", *flags))


@pytest.mark.parametrize("lost", ["secrets.json", "postgres"])
def test_half_an_install_is_refused_and_never_completed_with_an_empty_half(tmp_path, lost):
    folder = DataFolder(tmp_path)
    folder.prepare()
    folder.postgres.mkdir()
    folder.settle_kind("real")
    (tmp_path / lost).rename(tmp_path / "elsewhere")
    with pytest.raises(Refusal, match="restore it from a backup"):
        folder.prepare()
    assert not (tmp_path / lost).exists()


@pytest.mark.long
async def test_a_saved_card_outlives_every_kind_of_kill_and_a_clean_stop_leaves_nothing():
    async with Install() as install:
        site = await install.new_site()
        card = await site.save_card(level=2)

        nats_url = install.run_file()["nats_url"]
        await install.kill_service("nats")
        await install.kill_service("postgres")
        assert install.run_file()["nats_url"] == nats_url
        assert await eventually(lambda: stored_level(install, site, card)) == 2
        await eventually(install.new_site)  # a confirmed setting has crossed NATS

        await install.stop(signal.SIGKILL)
        orphans = install.processes()
        assert {"nats-server", "postgres"} <= {process.name() for process in orphans}
        assert DataFolder(install.data).running() is None
        await install.start()
        assert not set(orphans) & set(install.processes())
        assert await stored_level(install, site, card) == 2

        for process in sorted(install.processes(), key=lambda process: process.pid != install.process.pid):
            with suppress(psutil.NoSuchProcess):
                process.kill()
        await install.start()
        assert await stored_level(install, site, card) == 2

        assert await install.stop(signal.SIGINT) == 0
        assert install.processes() == []
        assert not (install.data / "run.json").exists()
        assert "Traceback" not in install.log_text()


async def test_a_first_start_that_was_killed_while_making_the_database_leaves_a_usable_folder():
    install = Install()
    try:
        install.launch()
        await eventually(lambda: list(install.data.glob("*postgres*/PG_VERSION")), timeout=120, every=0.005)
        await install.stop(signal.SIGKILL)
        for process in install.processes():
            with suppress(psutil.NoSuchProcess):
                process.kill()

        await install.start()

        assert (await (await install.new_site()).save_card())["revision"] == 1
        assert not list(install.data.glob(".postgres-unfinished-*"))
    finally:
        await install.close()


@pytest.mark.skipif(os.geteuid() != 0, reason="every other test already runs without root")
async def test_an_unprivileged_user_can_run_it_offline_on_the_servers_on_path(open_folder, no_network):
    account = unprivileged_account()
    os.chown(open_folder, account.uid, account.gid)
    env = {
        **no_network,
        "HOME": str(open_folder),
        "XDG_CACHE_HOME": "",
        "GOLDENHOUR_CACHE": "",
        "PATH": f"{(await find_nats()).parent}:{(await find_postgres()).folder}",
        "PYTHONPATH": ":".join(p for p in sys.path if p and not Path(p).is_relative_to(Path(os.__file__).parent)),
    }
    # Ours may be under root's home, where the account cannot run it.
    name = f"python3.{sys.version_info.minor}"
    for python in filter(None, (sys.executable, shutil.which(name, path=os.defpath))):
        with suppress(OSError):
            probe = [python, "-c", "import goldenhour.main, uvloop"]
            if subprocess.run(probe, env=env, cwd="/", capture_output=True, **run_as(account)).returncode == 0:
                break
    else:
        pytest.skip(f"'{account.name}' cannot read this Python or this checkout")

    install = Install(open_folder / "data", env=env)
    try:
        await install.start([python, "-m", "goldenhour"], cwd="/", **run_as(account))
        assert (await (await install.new_site()).save_card())["revision"] == 1
        assert {psutil.Process(pid).uids().real for pid in install.run_file()["pids"].values()} == {account.uid}
        assert "belongs to another user" in sentence(await goldenhour("up", "--data", install.data, "--once"))
    finally:
        await install.close()
