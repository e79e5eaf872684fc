"""A real `goldenhour up` for tests, and a site on it."""

import asyncio
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import httpx
import psutil

from goldenhour.data_folder import DataFolder
from goldenhour.front_door.https import trusting_only
from goldenhour.local.ports import free_port
from goldenhour.offline_tokens import sign_token
from tests.support.waiting import eventually

COMMAND = (sys.executable, "-m", "goldenhour")


async def goldenhour(*arguments: object, env: Mapping[str, str] | None = None, **options: Any):
    """Run the command to its end, and give a CompletedProcess with text."""
    return await asyncio.to_thread(
        subprocess.run,
        [*COMMAND, *map(str, arguments)],
        env={**os.environ, **(env or {})},
        capture_output=True,
        text=True,
        timeout=200,
        **options,
    )


class Install:
    """`async with Install(split=True) as install`. It can be stopped or killed, and started again on the same port."""

    url: str
    owner: httpx.AsyncClient
    owner_token: str
    process: subprocess.Popen

    def __init__(
        self,
        data: Path | None = None,
        *,
        split: bool = False,
        demo: bool = False,
        arguments: Sequence[object] = (),
        env: Mapping[str, str] | None = None,
    ) -> None:
        self._scratch = Path(tempfile.mkdtemp(prefix="goldenhour-test-"))
        self.data = data or self._scratch / "data"
        self.port = free_port()
        self.arguments = [*(["--split"] * split), *(["--demo"] * demo), *map(str, arguments)]
        self.env = dict(env or {})
        self._log = self._scratch / "up.log"
        self._clients: list[httpx.AsyncClient] = []
        self._started: set[psutil.Process] = set()

    async def __aenter__(self) -> Self:
        try:
            await self.start()
        except BaseException:
            await self.close()
            raise
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()

    def launch(self, command: Sequence[str] = COMMAND, **options: Any) -> None:
        """Start it without waiting."""
        with self._log.open("ab") as log:
            self.process = subprocess.Popen(
                [*command, "up", "--data", str(self.data), "--port", str(self.port), *self.arguments],
                env={**os.environ, **self.env},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                **options,
            )
        self._started.add(psutil.Process(self.process.pid))

    async def start(self, command: Sequence[str] = COMMAND, **options: Any) -> None:
        self.launch(command, **options)

        def ready() -> bool:
            if self.process.poll() is not None:
                raise RuntimeError(f"goldenhour up ended with {self.process.returncode}:\n{self.log_text()}")
            with suppress(FileNotFoundError):
                return self.run_file()["pids"]["up"] == self.process.pid
            return False

        try:
            await eventually(ready, timeout=200)
        except AssertionError:
            raise RuntimeError(f"goldenhour up did not get ready:\n{self.log_text()}") from None
        self.processes()
        self.url = self.run_file()["url"]
        self.owner_token = self.token("owner")
        self.owner = self.client(self.owner_token)

    async def stop(self, how: int = signal.SIGTERM) -> int:
        """Signal `up` alone, and give its exit status."""
        self.processes()
        self.process.send_signal(how)
        await eventually(lambda: self.process.poll() is not None, timeout=90)
        return self.process.returncode

    async def kill_service(self, name: str) -> None:
        """`kill -9` one of run.json's processes, and wait until `up` has started it again."""
        old = self.run_file()["pids"][name]
        os.kill(old, signal.SIGKILL)
        await eventually(lambda: self.run_file()["pids"][name] != old, timeout=90)

    async def close(self) -> None:
        for client in self._clients:
            await client.aclose()
        try:
            if self._started:
                await self.stop()
        finally:
            for process in self.processes():
                with suppress(psutil.NoSuchProcess):
                    process.kill()
            shutil.rmtree(self._scratch, ignore_errors=True)

    def processes(self) -> list[psutil.Process]:
        """Every living process that this install was seen to start, orphans too."""
        living = []
        for process in list(self._started):
            with suppress(psutil.NoSuchProcess):
                self._started.update(process.children(recursive=True))
        for process in self._started:
            with suppress(psutil.NoSuchProcess):
                if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                    living.append(process)
        return living

    def token(self, role: str, site: str | None = None, name: str = "Test") -> str:
        return sign_token(DataFolder(self.data).secrets().signing_key, role, site, name)

    def client(self, token: str | None = None) -> httpx.AsyncClient:
        certificate = self.run_file().get("certificate")
        client = httpx.AsyncClient(
            base_url=self.url,
            headers={"Authorization": f"Bearer {token}"} if token else {},
            verify=trusting_only(certificate and Path(certificate)),
            limits=httpx.Limits(keepalive_expiry=2),
            timeout=60,
            trust_env=False,
        )
        self._clients.append(client)
        return client

    def run_file(self) -> dict[str, Any]:
        return json.loads((self.data / "run.json").read_text())

    def log_text(self) -> str:
        """All that `up` and its services have printed."""
        return self._log.read_text(errors="replace")

    async def new_site(self, **settings: Any) -> "Site":
        site = Site(f"site-{uuid.uuid4().hex[:10]}", self.owner)
        body = {"name": "City Hospital", "timezone": "Europe/Warsaw", "language": "pl", **settings}
        await site.put_setting("", body)
        return site


@dataclass(frozen=True)
class Site:
    id: str
    api: httpx.AsyncClient

    async def put_setting(self, path: str, body: Mapping[str, Any]) -> dict[str, Any]:
        """PUT below /api/admin/sites/{site}, until every service has confirmed it."""

        async def confirmed() -> httpx.Response:
            answer = await self.api.put(f"/api/admin/sites/{self.id}{path}", json=body)
            if not answer.is_success and answer.status_code != 503:  # That one asks for the request again.
                raise RuntimeError(f"PUT {path or self.id}: {answer.status_code} {answer.text}")
            assert answer.status_code == 200, answer.text
            return answer

        return (await eventually(confirmed, timeout=60)).json()

    async def add_destination(self, name: str, body: Mapping[str, Any]) -> dict[str, Any]:
        return await self.put_setting(f"/destinations/{name}", body)

    async def save_card(self, card_id: object = None, **body: Any) -> dict[str, Any]:
        body = {"visit_id": str(uuid.uuid4()), "level": 3, **body}
        answer = await self.api.put(f"/api/triage/{self.id}/cards/{card_id or uuid.uuid4()}", json=body)
        assert answer.status_code in (200, 201), answer.text
        return answer.json()
