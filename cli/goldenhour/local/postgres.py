"""One PostgreSQL on loopback, as root or not."""

import asyncio
import os
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote

import psutil

from goldenhour.local.account import run_as, unprivileged_account
from goldenhour.local.binaries import PostgresBinaries
from goldenhour.local.child import Child
from goldenhour.local.leftovers import end_leftovers
from goldenhour.private_files import sync_folder
from goldenhour.refusal import Refusal

USER = DATABASE = "goldenhour"
SETTINGS = {
    "listen_addresses": "127.0.0.1",
    "unix_socket_directories": "",
    "timezone": "UTC",
    # An error's text, detail and statement can all quote a patient's data. In this setting LOG ranks above ERROR.
    "log_min_messages": "log",
    "log_error_verbosity": "terse",
    "log_min_error_statement": "panic",
    "log_checkpoints": "off",
}


def stored_version(folder: Path) -> int | None:
    """The major version that wrote this folder, or None if there is no database yet."""
    if not folder.exists():
        return None
    try:
        return int((folder / "PG_VERSION").read_text())
    except (FileNotFoundError, ValueError):
        raise Refusal(f"{folder} has no readable PG_VERSION, so it is damaged: restore it from a backup.") from None


class PostgresServer(Child):
    stop_signal = signal.SIGINT  # the fast shutdown, which does not wait for clients to leave

    def __init__(self, binaries: PostgresBinaries, folder: Path, password: str, *, name: str = "postgres") -> None:
        self._log = folder.with_name(f"{folder.name}.log")
        super().__init__(name, self._log)
        self.binaries = binaries
        self.folder = folder
        self.settings = dict(SETTINGS)
        self._password = password
        self._account = unprivileged_account()

    def url(self, database: str = DATABASE) -> str:
        return f"postgresql://{USER}:{quote(self._password, safe='')}@127.0.0.1:{self.port}/{database}?sslmode=disable"

    async def stop(self) -> None:
        await super().stop()
        await asyncio.to_thread(end_leftovers, self.folder, _is_postgres, signal.SIGQUIT)

    async def _launch(self) -> None:
        await asyncio.to_thread(self._prepare)
        settings = [f"--{name}={value}" for name, value in {**self.settings, "port": self.port}.items()]
        with self._opened(self.folder) as (path, options):
            self._spawn([self.binaries.folder / "postgres", "-D", path, *settings], **options)

    async def _is_ready(self) -> bool:
        try:
            lines = (self.folder / "postmaster.pid").read_text().splitlines()
        except FileNotFoundError:
            return False
        return len(lines) >= 8 and lines[0] == str(self.pid) and lines[7].strip() == "ready"

    def _prepare(self) -> None:
        if not self.folder.exists():
            self._create()
        # A busy backend outlives a killed server, and its shared memory would keep a new one from starting.
        end_leftovers(self.folder, _is_postgres, signal.SIGQUIT)
        # Nothing works in the folder now, but the process id in here may have passed to another program.
        (self.folder / "postmaster.pid").unlink(missing_ok=True)
        self._hand_over(self.folder)

    def _create(self) -> None:
        """Under another name until it is whole, so an interrupted first start leaves nothing that looks finished."""
        prefix = f".{self.folder.name}-unfinished-"
        for unfinished in self.folder.parent.glob(f"{prefix}*"):
            end_leftovers(unfinished, _is_postgres, signal.SIGKILL)
            shutil.rmtree(unfinished, ignore_errors=True)
        draft = Path(tempfile.mkdtemp(prefix=prefix, dir=self.folder.parent))
        self._hand_over(draft)
        locale = ["--locale=C.UTF-8"]
        if self.binaries.major >= 17:
            locale = ["--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"]
        with tempfile.TemporaryFile(dir=self.folder.parent) as password, self._opened(draft) as (path, options):
            password.write(self._password.encode())
            password.seek(0)
            if self._account:
                os.fchown(password.fileno(), self._account.uid, self._account.gid)
            options["pass_fds"] = [*options.get("pass_fds", ()), password.fileno()]
            login = ["-U", USER, "-A", "scram-sha-256", f"--pwfile=/dev/fd/{password.fileno()}"]
            if self.binaries.major >= 16:
                # The password is random, so stretching adds nothing, and it would stop the event loop at each login.
                login.append("--set=scram_iterations=1")
            self._run("initdb", "-D", path, "-E", "UTF8", *login, *locale, **options)
            single = ["--single", "-D", path, "-c", "exit_on_error=on", "postgres"]
            self._run("postgres", *single, text=f"CREATE DATABASE {DATABASE}\n", **options)
        draft.rename(self.folder)
        sync_folder(self.folder.parent)

    def _run(self, program: str, *arguments: str, text: str = "", **options: Any) -> None:
        self._log.touch(mode=0o600)
        with self._log.open("ab") as log:
            command = [str(self.binaries.folder / program), *arguments]
            done = subprocess.run(
                command, input=text.encode(), stdout=log, stderr=log, start_new_session=True, **options
            )
        if done.returncode != 0:
            raise Refusal(f"PostgreSQL could not create its database: see {self._log}.")

    def _hand_over(self, folder: Path) -> None:
        """Also mends a folder that root has copied. The top goes last, so an interruption is taken up again."""
        if self._account and folder.stat().st_uid != self._account.uid:
            for path in (*folder.rglob("*"), folder):
                os.chown(path, self._account.uid, self._account.gid, follow_symlinks=False)
        folder.chmod(0o700)

    @contextmanager
    def _opened(self, folder: Path) -> Iterator[tuple[str, dict[str, Any]]]:
        """How PostgreSQL is to name the folder, and the arguments for Popen that go with that."""
        # Its own environment, because PG* variables and the locale change how the server behaves.
        options: dict[str, Any] = {"cwd": "/", "env": {"PATH": os.defpath, "LC_ALL": "C"}, **run_as(self._account)}
        if self._account is None:
            yield str(folder), options
            return
        if not Path("/proc/self/fd").is_dir():
            raise Refusal("Running as root works only on Linux: run as another user.")
        # The account cannot pass through root's private folders, but can start from one that is already open.
        descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
        try:
            yield f"/proc/self/fd/{descriptor}/.", {**options, "pass_fds": [descriptor]}
        finally:
            os.close(descriptor)


def _is_postgres(process: psutil.Process) -> bool:
    return process.name() == "postgres"
