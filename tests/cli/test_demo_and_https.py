"""The demo, and the front door as a tablet meets it."""

import ssl
import sys
from datetime import UTC, datetime

import httpx
import pytest

from goldenhour.data_folder import DataFolder
from goldenhour.front_door.address import listen
from goldenhour.front_door.entrance import EntranceFlags
from goldenhour.front_door.http_server import serving
from goldenhour.front_door.https import Https, Pair
from goldenhour.front_door.local_ca import LocalAuthority
from goldenhour.front_door.web_app import WebApp
from goldenhour.refusal import Refusal
from goldenhour.up.demo_rules import check_demo
from tests.support.install import Install, goldenhour
from tests.support.waiting import eventually


def tablet(url: str, authority) -> httpx.AsyncClient:
    """It checks the name, and trusts only this authority."""
    return httpx.AsyncClient(
        base_url=url, verify=ssl.create_default_context(cafile=authority), trust_env=False, timeout=60
    )


WITH_REST_OFF = """
import asyncio, pathlib
from goldenhour.main import main
from goldenhour_sandbox.demo import Demo

walk = Demo.walk_through

async def with_rest_off(demo, say):
    while not pathlib.Path({signal!r}).exists():
        await asyncio.sleep(0.05)
    await demo.hospital.set_mode("rest", "off")
    return await walk(demo, say, timeout=1)

Demo.walk_through = with_rest_off
main()
"""
"""`goldenhour`, whose walk waits for a file and then meets a hospital system that is down."""


@pytest.mark.long
async def test_once_passes_with_a_given_certificate_and_from_the_local_ca_fails_for_a_missing_delivery(tmp_path):
    """One folder and one test, because each start of the demo is slow."""
    data, signal = tmp_path / "data", tmp_path / "go-on"
    given = LocalAuthority(tmp_path / "other").server_certificate(["sor.hospital.example"], datetime.now(UTC))

    done = await goldenhour("up", "--data", data, "--demo", "--once", "--cert", given, "--key", given)

    assert done.returncode == 0, done.stdout + done.stderr
    assert "ready at https://" in done.stdout
    assert done.stdout.count("✓") == 14
    assert not (data / "run.json").exists()

    install = Install(data, demo=True, arguments=["--https", "--once"])
    try:
        await install.start([sys.executable, "-c", WITH_REST_OFF.format(signal=str(signal))])
        async with tablet(install.url, data / "tls" / "ca.crt") as client:
            demo = (await client.get("/demo.json")).json()
            account = {name: demo["accounts"][0][name] for name in ("username", "password")}
            assert (await client.post("/api/admin/session", json={**account, "site": demo["site"]})).is_success
        signal.touch()
        await eventually(lambda: install.process.poll() is not None, timeout=200)
        assert install.process.returncode == 1
        for printed in (install.url, str(data / "tls" / "ca.crt"), demo["hospital_url"], account["password"]):
            assert printed in install.log_text()
        assert "✗ REST" in install.log_text()
        assert "Not every delivery arrived." in install.log_text()
    finally:
        await install.close()


async def test_the_demo_is_refused_on_a_real_installs_folder(tmp_path):
    DataFolder(tmp_path).settle_kind("real")
    done = await goldenhour("up", "--data", tmp_path, "--demo", "--once")
    assert done.returncode == 1
    assert "holds a real install" in done.stderr


def test_a_folder_that_ran_the_demo_starts_only_on_loopback_and_with_a_warning(tmp_path):
    folder = DataFolder(tmp_path)
    folder.settle_kind("demo")
    folder.settle_kind("real")
    assert "known passwords" in check_demo(folder, demo=False, public=False)[0]
    with pytest.raises(Refusal, match="may not face a network"):
        check_demo(folder, demo=False, public=True)


@pytest.mark.parametrize(
    ("host", "plain_http", "tls"),
    [("127.0.0.1", False, False), ("0.0.0.0", False, True), ("sor.example", False, True), ("0.0.0.0", True, False)],
)
def test_beyond_loopback_it_is_https_unless_plain_http_is_asked_for(host, plain_http, tls):
    assert EntranceFlags(host, 0, None, None, False, plain_http, ()).uses_tls is tls


async def test_a_renewed_certificate_is_served_without_a_restart_and_a_broken_one_is_not(tmp_path):
    old, new = LocalAuthority(tmp_path / "old"), LocalAuthority(tmp_path / "new")
    old_file, new_file = (each.server_certificate(["127.0.0.1"], datetime.now(UTC)) for each in (old, new))
    pairs = iter([Pair(old_file, old_file), Pair(new_file, old_file), Pair(new_file, new_file)])
    https, app = Https(lambda: next(pairs)), WebApp(None)
    app.demo = {"site": "city"}

    with listen("127.0.0.1", 0) as listener:
        url = f"https://127.0.0.1:{listener.getsockname()[1]}"
        async with serving(app, listener, tls=https.context):
            with pytest.raises(Refusal):
                https.refresh()
            async with tablet(url, old.certificate) as client:
                assert (await client.get("/demo.json")).status_code == 200
            https.refresh()
            async with tablet(url, new.certificate) as client:
                assert (await client.get("/demo.json")).status_code == 200
