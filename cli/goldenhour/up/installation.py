"""Starts the parts of an install in order, keeps them running, and stops them in reverse."""

import asyncio
import importlib
import os
from collections.abc import Callable, Coroutine, Sequence
from contextlib import AsyncExitStack, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from goldenhour import catalogue
from goldenhour.backups.report import still_paused
from goldenhour.backups.schedule import Schedule, Scheduler
from goldenhour.backups.status import note_no_schedule
from goldenhour.data_folder import DataFolder, Secrets
from goldenhour.front_door.entrance import Entrance
from goldenhour.front_door.https import trusting_only
from goldenhour.front_door.subscribers import relaying
from goldenhour.isolation.credentials import settings_of
from goldenhour.isolation.roles import create_roles
from goldenhour.lifetime import to_the_end
from goldenhour.local.binaries import find_nats, find_postgres
from goldenhour.local.child import Child
from goldenhour.local.cores import all_but_one
from goldenhour.local.nats_server import NatsServer
from goldenhour.local.postgres import PostgresServer, stored_version
from goldenhour.local.supervisor import keep_running
from goldenhour.private_files import write_private
from goldenhour.refusal import Refusal
from goldenhour.setup_link import has_an_account, setup_link
from goldenhour.up.console import demo_lines, first_set_up_lines, first_token_hint, say
from goldenhour.up.disk_keeper import DiskKeeper
from goldenhour.up.folder_format import check_database_and_mark
from goldenhour.up.service_process import ServiceProcess

if TYPE_CHECKING:
    from goldenhour.front_door.web_app import WebApp
    from goldenhour.up.layouts import Layout
    from goldenhour_chassis.service import Service
    from goldenhour_sandbox.demo import Demo


@dataclass
class Installation:
    folder: DataFolder
    entrance: Entrance
    secrets: Secrets
    warnings: Sequence[str]
    demo: bool
    once: bool
    split: bool
    backups: Schedule | None = None

    def __post_init__(self) -> None:
        self._stack = AsyncExitStack()
        # Closed after the services, which would otherwise warn of lost links as they stop.
        self._simulators = AsyncExitStack()
        self._stack.push_async_exit(self._simulators)
        self._children: list[Child] = []
        self._watchers: list[asyncio.Task[None]] = []
        self._run_file: dict[str, Any] | None = None
        self._unwritten: dict[str, Callable[[], None]] = {}

    async def run(self) -> int:
        """Until it is cancelled, or with `once` until the demo is over. Gives the exit status."""
        try:
            web_app = await self._start()
            demo = await self._start_demo(web_app) if self.demo else None
            first_steps = demo_lines(demo.description) if demo else await self._first_steps()
            paused = await still_paused(self._database_url)
            self._announce_ready()
            say(*first_steps, *self.warnings, *paused)
            self._start_backups()
            arrived = await demo.walk_through(say) if demo else True
            if not arrived:
                say("Not every delivery arrived.")
            if self.once:
                return 0 if arrived else 1
            say(f"Open {self.entrance.address.url} in a browser. Ctrl-C stops everything.")
            if demo:
                await demo.start_flow(say)
                await demo.start_traffic(say)
                await demo.fill_wards(say)
            await asyncio.gather(*self._watchers)  # they end only by a bug, which must not go unseen
            return 1
        finally:
            await to_the_end(self._stop())

    async def _start(self) -> "WebApp":
        keeper = self._look_at_disk()
        processes = [ServiceProcess(name, self.folder.services) for name in catalogue.NAMES] if self.split else []
        services, settings = await _side_by_side(asyncio.to_thread(self._import), self._start_children(processes))
        self._watchers.append(asyncio.create_task(keeper.keep(self._nats, self._write_what_waits)))

        from goldenhour.configuration import configure
        from goldenhour.front_door.http_server import serving
        from goldenhour.front_door.web_app import WebApp
        from goldenhour.up.layouts import apart, together
        from goldenhour_chassis.config import own_credentials

        own = own_credentials(settings)
        shared = {name: value for name, value in settings.items() if name not in own}
        config = configure(
            **shared, per_service=own, port=self.entrance.address.port, nats_replicas=1, nats_ca_file=None
        )
        layout = apart(services, processes) if self.split else together(services, config)
        self._layout: Layout = await self._stack.enter_async_context(layout)
        self.folder.settle_kind("demo" if self.demo else "real")

        web_app, https = WebApp(self._layout.app, open_per_second=config.open_requests_per_second), self.entrance.https
        tls = https.context if https else None
        await self._stack.enter_async_context(
            serving(web_app, self.entrance.listener, tls=tls, behind_proxy=self.entrance.behind_proxy)
        )
        self._stack.callback(self._layout.end_streams)
        if https:
            self._watchers.append(asyncio.create_task(https.keep_fresh()))
            if listener := self.entrance.subscribers:
                await self._stack.enter_async_context(relaying(listener, https.context, lambda: self._nats.port))
        return web_app

    def _look_at_disk(self) -> DiskKeeper:
        """Before the servers start, which on a full disk need the reserve's room."""
        from goldenhour.configuration import configure
        from goldenhour_chassis.upkeep import STARTED_WITH, StartedWith

        os.environ["GOLDENHOUR_DATA_FOLDER"] = str(self.folder.path)
        config, https = configure(port=0, nats_replicas=1), self.entrance.https
        keeper = DiskKeeper(self.folder.path, config.disk_floor_mb)
        keeper.look()
        given = StartedWith(
            certificate=https.certificate if https else None,
            monitor_tls_folder=config.monitor_tls_folder.absolute(),
            disk_floor_mb=config.disk_floor_mb,
            backup_max_hours=config.backup_max_hours,
        )
        self._unwritten[STARTED_WITH] = partial(write_private, self.folder.path / STARTED_WITH, given.model_dump_json())
        self._write_what_waits()
        return keeper

    def _write_what_waits(self) -> None:
        """A full disk must not end the install, so what finds no room is written when there is some."""
        for name, write in list(self._unwritten.items()):
            with suppress(OSError):
                write()
                del self._unwritten[name]

    def _import(self) -> list["Service"]:
        """In a thread, while the servers start."""
        services = catalogue.load()
        for module in ("goldenhour.up.layouts", "goldenhour.front_door.http_server"):
            importlib.import_module(module)
        return services

    async def _start_children(self, processes: Sequence[ServiceProcess]) -> dict[str, str]:
        """Gives the settings by which the services find the servers."""
        folder, secrets = self.folder, self.secrets
        nats_binary, postgres_binaries = await _side_by_side(
            find_nats(), find_postgres(stored_version(folder.postgres))
        )
        self._nats = NatsServer(nats_binary, folder.nats, secrets.nats_password)
        postgres = PostgresServer(postgres_binaries, folder.postgres, secrets.postgres_password)
        if not self.split:
            self._nats.cores = postgres.cores = all_but_one()
        await self._supervise([self._nats, postgres])
        await check_database_and_mark(folder, postgres.url())
        self._database_url = postgres.url()
        await create_roles(postgres.url(), secrets.postgres_password)
        each = {name: settings_of(name, secrets, [self._nats.url], postgres.url()) for name in catalogue.NAMES}
        for process in processes:
            process.settings = each[process.name]
        await self._supervise(processes)
        return {name: value for settings in each.values() for name, value in settings.items()}

    async def _supervise(self, children: Sequence[Child]) -> None:
        async def stop() -> None:
            await asyncio.gather(*(child.stop() for child in children))

        self._stack.push_async_callback(stop)
        self._children += children
        await _side_by_side(*(child.start(may_move=True) for child in children))
        self._watchers += [asyncio.create_task(keep_running(child, self._note_pids, say)) for child in children]

    async def _start_demo(self, web_app: "WebApp") -> "Demo":
        from goldenhour.offline_tokens import sign_token

        sandbox = await asyncio.to_thread(importlib.import_module, "goldenhour_sandbox.demo")
        token = sign_token(self.secrets.signing_key, "owner", None, "Demo")
        demo: Demo = sandbox.Demo(
            self.entrance.address.url,
            token,
            verify=trusting_only(self.entrance.certificate),
            serial_folder=Path(os.environ["GOLDENHOUR_SERIAL_FOLDER"]),
            central_file=self.folder.path / "demo-central.json",
            gateway_file=self.folder.path / "demo-gateway.jsonl",
        )
        try:
            await self._simulators.enter_async_context(demo)
        except sandbox.DemoError as error:
            raise Refusal(f"The demo could not be set up: {error}.") from None
        self._stack.push_async_callback(demo.stop_work)
        web_app.demo = demo.description
        return demo

    async def _first_steps(self) -> list[str]:
        url, hint = self.entrance.address.url, first_token_hint(self.folder.path)
        if await has_an_account(url, trusting_only(self.entrance.certificate)):
            return hint
        return [*first_set_up_lines(setup_link(url, self.secrets.signing_key)), *hint]

    def _start_backups(self) -> None:
        if self.backups:
            say(self.backups.announcement())
            self._watchers.append(asyncio.create_task(Scheduler(self.backups, self.folder, say).run()))
        else:
            note_no_schedule(self.folder)

    def _announce_ready(self) -> None:
        pids = {"up": os.getpid(), **self._layout.pids}
        self._run_file = {"url": self.entrance.address.url, "nats_url": self._nats.url, "pids": pids}
        if self.entrance.certificate:
            self._run_file["certificate"] = str(self.entrance.certificate)
        self._note_pids()
        say(f"Goldenhour is ready at {self.entrance.address.url}", *self.entrance.notes)

    def _note_pids(self) -> None:
        if self._run_file is not None:
            self._run_file["pids"] |= {child.name: child.pid for child in self._children if child.serving}
            self._unwritten["run.json"] = partial(self.folder.write_run_file, self._run_file)
            self._write_what_waits()

    async def _stop(self) -> None:
        self._run_file = None
        self._unwritten.clear()
        self.folder.withdraw_run_file()
        for watcher in self._watchers:
            watcher.cancel()
        await asyncio.gather(*self._watchers, return_exceptions=True)
        await self._stack.aclose()


async def _side_by_side(*work: Coroutine[Any, Any, Any]) -> list[Any]:
    """Like gather, but the first failure also ends the others."""
    try:
        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(each) for each in work]
    except ExceptionGroup as failures:
        raise failures.exceptions[0] from None
    return [task.result() for task in tasks]
