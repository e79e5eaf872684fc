"""A server that runs as our child process, and can be started again on the same port."""

import asyncio
import signal
import subprocess
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence, Set
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from goldenhour.local.cores import starting_on
from goldenhour.local.ports import free_port, is_free
from goldenhour.refusal import Refusal

LOG_BYTES = 10_000_000


class Child(ABC):
    stop_signal = signal.SIGTERM
    stop_seconds = 20.0

    def __init__(self, name: str, log: Path | None) -> None:
        """Without a log file, the child writes where we do."""
        self.name = name
        self.log = log
        self.port = free_port()
        self.cores: Set[int] | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self._ready_pid: int | None = None

    @abstractmethod
    async def _launch(self) -> None:
        """Clear away what an earlier run left, and call `_spawn`."""

    async def _is_ready(self) -> bool:
        # Its own listening socket, not just an open port, which could be another program's.
        try:
            sockets = await asyncio.to_thread(psutil.Process(self.pid).net_connections, "tcp4")
        except psutil.Error:
            return False
        return any(s.status == psutil.CONN_LISTEN and s.laddr and s.laddr.port == self.port for s in sockets)

    @property
    def pid(self) -> int | None:
        """None while it is not running."""
        return self._process.pid if self._process and self._process.poll() is None else None

    @property
    def serving(self) -> bool:
        return self.pid is not None and self.pid == self._ready_pid

    async def start(self, *, may_move: bool = False) -> None:
        """Returns once it serves, however long its recovery takes.

        `may_move` is for a start before anyone knows the port: if another program took it meanwhile, take another.
        """
        if self.pid is not None:
            raise RuntimeError(f"{self.name} is already running")
        while True:
            await self._launch()
            while self.pid is not None:
                if await self._is_ready():
                    self._ready_pid = self.pid
                    return
                await asyncio.sleep(0.05)
            if is_free(self.port):
                raise Refusal(f"{self.name} stopped while starting: see {self.log or 'its output above'}.")
            if not may_move:
                raise Refusal(f"{self.name} cannot start while another program holds port {self.port}.")
            self.port = free_port()

    async def stop(self) -> None:
        if self._process is None:
            return
        self._process.send_signal(self.stop_signal)
        self.resume()
        deadline = time.monotonic() + self.stop_seconds
        while self.pid is not None and time.monotonic() < deadline:  # noqa: ASYNC110
            await asyncio.sleep(0.02)
        await self.kill()

    async def kill(self) -> None:
        """As `kill -9` of the server and all its children."""
        self._signal_all(signal.SIGKILL)
        while self.pid is not None:  # noqa: ASYNC110
            await asyncio.sleep(0.01)

    def pause(self) -> None:
        self._signal_all(signal.SIGSTOP)

    def resume(self) -> None:
        self._signal_all(signal.SIGCONT)

    def _signal_all(self, number: int) -> None:
        if (pid := self.pid) is None:
            return
        with suppress(psutil.NoSuchProcess):
            parent = psutil.Process(pid)
            for process in (parent, *parent.children(recursive=True)):
                with suppress(psutil.NoSuchProcess):
                    process.send_signal(number)

    def _spawn(self, command: Sequence[str | Path], **options: Any) -> None:
        # A session of its own keeps Ctrl-C from reaching it, so that we decide the order of stopping.
        options = {"stdin": subprocess.DEVNULL, "start_new_session": True, **options}
        if self.log is None:
            self._process = subprocess.Popen(command, **options)
            return
        if self.log.exists() and self.log.stat().st_size > LOG_BYTES:
            self.log.replace(self.log.with_suffix(".old.log"))
        self.log.touch(mode=0o600)
        with self.log.open("ab") as log, starting_on(self.cores):
            self._process = subprocess.Popen(command, stdout=log, stderr=log, **options)
