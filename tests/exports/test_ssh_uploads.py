"""Putting a file on SSH servers and accounts of every kind."""

import asyncio
from contextlib import AsyncExitStack, closing
from pathlib import Path

import asyncssh
import pytest

from goldenhour_contracts.destinations import FileDestination
from goldenhour_his_exporter.failures import CredentialsRefused, StepFailed
from goldenhour_his_exporter.ssh.folder import RemoteFolder
from goldenhour_his_exporter.ssh.session import remote_path
from tests.exports import sample
from tests.support.openssh import openssh
from tests.support.waiting import eventually

NAME = f"20260504-101500_{sample.CARD_ID}.csv"
CONTENT = bytes(range(256)) * 2000


def remote(body, **changes) -> closing[RemoteFolder]:
    return closing(RemoteFolder(FileDestination.model_validate(body | {"timeout_seconds": 60} | changes)))


def files_in(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def inbox(tmp_path) -> Path:
    folder = tmp_path / """Izba przyjęć 'SOR' "A" $HOME; *"""
    folder.mkdir()
    return folder


@pytest.fixture
async def start_sshd(tmp_path):
    async with AsyncExitStack() as stack:
        yield lambda *settings: stack.enter_async_context(openssh(tmp_path / "sshd", *settings))


@pytest.mark.parametrize("protocol", ["scp", "sftp"])
async def test_openssh_gets_a_whole_new_file_by_rename_whatever_an_earlier_attempt_left(start_sshd, inbox, protocol):
    sshd = await start_sshd()
    (inbox / f".{NAME}.part").write_bytes(CONTENT + b"left by a broken attempt")
    (inbox / NAME).write_bytes(b"being read by the HIS")

    with remote(sshd.destination("csv", inbox, protocol=protocol)) as folder, (inbox / NAME).open("rb") as reader:
        await folder.put(NAME, CONTENT)
        assert reader.read() == b"being read by the HIS"

    assert files_in(inbox) == {NAME: CONTENT}


@pytest.mark.parametrize("protocol", ["scp", "sftp"])
async def test_more_uploads_than_openssh_has_sessions_share_one_login(start_sshd, inbox, protocol):
    sshd = await start_sshd()
    files = {f"{number}.csv": b"card %d" % number for number in range(16)}

    with remote(sshd.destination("csv", inbox, protocol=protocol)) as folder:
        await asyncio.gather(*(folder.put(name, content) for name, content in files.items()))

    assert files_in(inbox) == files
    assert sshd.logins() == 1


@pytest.mark.parametrize("protocol", ["scp", "sftp"])
async def test_a_missing_folder_is_named_and_not_created_as_a_file(start_sshd, inbox, protocol):
    sshd = await start_sshd()

    with (
        remote(sshd.destination("csv", inbox / "missing", protocol=protocol)) as folder,
        pytest.raises(StepFailed, match=f"Writing to .*/missing by {protocol.upper()} failed") as failure,
    ):
        await folder.put(NAME, CONTENT)

    assert "No such file" in failure.value.remote_words
    assert files_in(inbox) == {}


async def test_an_account_that_is_forced_to_run_scp_gets_the_final_name(start_sshd, tmp_path):
    inbox = tmp_path / "in"
    inbox.mkdir()
    sshd = await start_sshd(f"ForceCommand scp -t {inbox}")

    with remote(sshd.destination("csv", inbox)) as folder:
        await folder.put(NAME, CONTENT)

    assert files_in(inbox) == {NAME: CONTENT}


async def test_scp_to_an_account_that_has_only_sftp_fails_saying_so(start_sshd, inbox):
    sshd = await start_sshd("ForceCommand internal-sftp")

    with remote(sshd.destination("csv", inbox), timeout_seconds=10) as folder, pytest.raises(StepFailed) as failure:
        await folder.put(NAME, CONTENT)

    assert "sftp connections only" in failure.value.remote_words


async def test_an_sftp_account_that_may_not_rename_gets_the_final_name_and_no_leftover(start_sshd, inbox):
    sshd = await start_sshd("ForceCommand internal-sftp -P rename,posix-rename")

    with remote(sshd.destination("csv", inbox, protocol="sftp")) as folder:
        await folder.put(NAME, CONTENT)

    assert files_in(inbox) == {NAME: CONTENT}


@pytest.mark.parametrize("earlier", [CONTENT, CONTENT[:100]], ids=["whole", "cut short"])
async def test_without_posix_rename_a_repeat_ends_with_one_whole_file(hospital, earlier):
    server = hospital.ssh("xml")
    server.posix_rename = False
    (server.folder / NAME).write_bytes(earlier)

    with remote(hospital.destination("xml")) as folder:
        await folder.put(NAME, CONTENT)

    assert files_in(server.folder) == {NAME: CONTENT}
    assert server.written_in_place == []


@pytest.mark.parametrize(
    ("scp_only", "temporary_name", "renamed"), [(False, True, True), (True, True, False), (False, False, False)]
)
async def test_scp_without_a_shell_renames_by_sftp_if_it_can_and_may(hospital, scp_only, temporary_name, renamed):
    hospital.ssh("csv").scp_only = scp_only

    with remote(hospital.destination("csv"), protocol="scp", temporary_name=temporary_name) as folder:
        await folder.put(NAME, sample.CSV.encode())

    assert [(arrival.file_name, arrival.renamed) for arrival in hospital.arrivals("csv")] == [(NAME, renamed)]
    assert files_in(hospital.ssh("csv").folder) == {NAME: sample.CSV.encode()}


async def test_a_connection_that_the_server_closed_is_replaced_without_a_failed_attempt(hospital):
    with remote(hospital.destination("xml")) as folder:
        await folder.put("1.txt", b"1")
        await hospital.set_mode("xml", "off")
        await hospital.set_mode("xml", "on")
        await eventually(lambda: folder._session.value.connection.is_closed())
        await folder.put("2.txt", b"2")

    assert files_in(hospital.ssh("xml").folder) == {"1.txt": b"1", "2.txt": b"2"}


@pytest.mark.parametrize("protocol", ["scp", "sftp"])
async def test_a_server_that_falls_silent_times_out_naming_the_step_and_is_let_go(hospital, protocol):
    with remote(hospital.destination("csv"), protocol=protocol) as folder:
        await folder.put("1.txt", b"1")
        await hospital.set_mode("csv", "hanging")
        folder._seconds = 0.3

        with pytest.raises(StepFailed, match=f"Writing to /in by {protocol.upper()} failed: no answer within 0.3 s"):
            await folder.put("2.txt", b"2")

        await eventually(lambda: not hospital.ssh("csv").connections)


async def test_uploads_that_wait_together_spend_one_login_on_a_wrong_password(hospital, monkeypatch):
    server, tried = hospital.ssh("csv"), []
    monkeypatch.setattr(server, "admits", lambda username, password: tried.append(password))

    with remote(hospital.destination("csv"), password="wrong") as folder:
        failures = await asyncio.gather(*(folder.put(NAME, b"") for _ in range(5)), return_exceptions=True)

    assert [type(failure) for failure in failures] == [CredentialsRefused] * 5
    assert tried == ["wrong"]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"host_key": "SHA256:abc"}, "Reading host_key failed"),
        ({"private_key": "not a key"}, "Reading private_key failed"),
        ({"host_key": asyncssh.generate_private_key("ecdsa-sha2-nistp256").export_public_key().decode()}, "host key"),
    ],
    ids=["a fingerprint for a host key", "an unreadable private key", "a host key of another type"],
)
async def test_an_unusable_key_is_named(hospital, changes, reason):
    with remote(hospital.destination("csv"), **changes) as folder, pytest.raises(StepFailed, match=reason):
        await folder.put(NAME, CONTENT)


@pytest.mark.parametrize(
    ("folder", "path"), [("/in/", "/in/a"), (".", "./a"), ("~", "./a"), ("~/in", "./in/a"), ("-in", "./-in/a")]
)
def test_a_folder_means_the_same_to_every_protocol(folder, path):
    assert remote_path(folder, "a") == path


async def test_an_account_without_a_name_or_a_home_can_upload(start_sshd, inbox, monkeypatch):
    destination = (await start_sshd()).destination("csv", inbox)
    for name in ("LOGNAME", "USER", "LNAME", "USERNAME", "HOME"):
        monkeypatch.setenv(name, "")  # So that it is put back, also if it was not set.
        monkeypatch.delenv(name)
    monkeypatch.setattr("os.getuid", lambda: 1_000_680_000)

    with remote(destination) as folder:
        await folder.put(NAME, b"card")

    assert files_in(inbox) == {NAME: b"card"}


async def test_a_user_name_pasted_with_a_direction_mark_is_named_as_the_cause(start_sshd, inbox):
    destination = (await start_sshd()).destination("csv", inbox)
    with remote(destination, username="his\u200e") as folder, pytest.raises(StepFailed) as failure:
        await folder.put(NAME, b"card")
    assert "user name has an invisible character" in failure.value.reason
