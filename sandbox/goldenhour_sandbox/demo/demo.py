"""Keeps the demo's simulators running beside an install."""

import asyncio
import socket
import ssl
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack
from pathlib import Path
from typing import Any, Self

from goldenhour_sandbox.central import Central
from goldenhour_sandbox.demo import centre_fiction, fiction, flow, region_fiction, traffic, wards_fiction
from goldenhour_sandbox.demo.api import Api, DemoError, Say
from goldenhour_sandbox.demo.centre import seed_centre
from goldenhour_sandbox.demo.region import fill_region, seed_region
from goldenhour_sandbox.demo.room import seat_patients
from goldenhour_sandbox.demo.seeding import (
    fill_waiting_room,
    seed_destinations_and_users,
    seed_serial_monitor,
    seed_site,
)
from goldenhour_sandbox.demo.walk import Walk
from goldenhour_sandbox.demo.wards import fill_wards, seed_city_wards, seed_tehran
from goldenhour_sandbox.gateway import Gateway
from goldenhour_sandbox.hospital import Hospital
from goldenhour_sandbox.monitor import SimulatedMonitor, SimulatedPm6750

Step = Callable[[], Awaitable[None]]

LOOPBACK = "127.0.0.1"
JOURNEY = ["dispatcher", "crew", "nurse", "city-ward", "admin", "board"]
"""The accounts of the linked centre and hospital, in the order in which a patient meets their work."""


class Demo:
    """Entering it seeds the sites `city`, `kyiv`, `tehran` and `kaohsiung`, or raises `DemoError`."""

    def __init__(
        self,
        url: str,
        owner_token: str,
        verify: bool | ssl.SSLContext = True,
        serial_folder: Path | None = None,
        central_file: Path | None = None,
        gateway_file: Path | None = None,
    ) -> None:
        """With the install's `serial_folder`, there is a second bay on a pseudo-terminal.

        A second start needs the same two files, since the install remembers the ids that the simulators gave.
        """
        self._serial_folder = serial_folder
        self.hospital = Hospital(keep=200, keep_bytes=16 * 2**20)
        self.central = Central(keep=200, file=central_file)
        self.gateway = Gateway(keep=500, file=gateway_file)
        self._url = url
        self._owner_token = owner_token
        self._verify = verify
        self._work = AsyncExitStack()

    async def __aenter__(self) -> Self:
        async with AsyncExitStack() as stack:
            self._api = Api(self._url, self._verify)
            stack.push_async_callback(self._api.close)
            await stack.enter_async_context(self.hospital)
            await stack.enter_async_context(self.central)
            await stack.enter_async_context(self.gateway)
            await self._seed_hospital(stack)
            await seed_centre(self._api, self._owner_token, self.central)
            await seed_city_wards(self._api, self._owner_token, self.gateway)
            self.feed_port = _free_port()
            await seed_tehran(self._api, self._owner_token, self.gateway, self.feed_port)
            await seed_region(self._api, self._owner_token)
            stack.push_async_callback(self.stop_work)
            self._stack = stack.pop_all()
        return self

    async def _seed_hospital(self, stack: AsyncExitStack) -> None:
        port = _free_port()
        await seed_site(self._api, self._owner_token, LOOPBACK, port)
        # The monitor plays in real time, so it starts early to have an ECG strip ready.
        await stack.enter_async_context(SimulatedMonitor(LOOPBACK, port))
        if self._serial_folder:
            link = self._serial_folder / str(fiction.SERIAL_MONITOR["device"])
            await stack.enter_async_context(SimulatedPm6750(link))
            await seed_serial_monitor(self._api, self._owner_token)
        # Before there is a destination, so that the walk's card does not queue behind these.
        await seat_patients(self._api, self._owner_token)
        await seed_destinations_and_users(self._api, self._owner_token, self.hospital)
        await fill_waiting_room(self._api, self._owner_token)

    async def __aexit__(self, *_: object) -> None:
        await self._stack.aclose()

    async def stop_work(self) -> None:
        """Ends the patients and ambulances that move by themselves. The simulators stay up."""
        await self._work.aclose()

    @property
    def description(self) -> dict[str, Any]:
        accounts = [
            {
                "site": site.SITE_ID,
                "site_name": site.SITE["name"],
                "username": username,
                "password": fiction.PASSWORD,
                "role": user["roles"][0],
                "name": " ".join([*user["given_names"], user["family_name"]]),
            }
            for site in (fiction, centre_fiction, wards_fiction, region_fiction)
            for username, user in site.USERS.items()
        ]
        return {
            "site": fiction.SITE_ID,
            "hospital_url": self.hospital.url,
            "central_url": self.central.page_url,
            "gateway_url": self.gateway.page_url,
            "adt_port": self.feed_port,
            "accounts": accounts,
            "journey": JOURNEY,
            "monitor": fiction.MONITOR_NAME,
        }

    async def walk_through(self, say: Say, timeout: float = 60) -> bool:
        """True only if one patient went all the way, and each outside system got its part within `timeout`."""
        try:
            return await Walk(self._api, self.hospital, self.central, self.gateway, say).go(timeout)
        except DemoError as error:
            say(f"✗ {error}")
            return False

    async def start_flow(self, say: Say) -> None:
        """Keeps patients passing from the dispatch centre through the hospital until the demo is left."""
        self.flow = flow.Flow(self._api, self._owner_token)
        await self._keep_going("patients", self.flow.start, self.flow.tick, flow.TICK_SECONDS, say)

    async def fill_wards(self, say: Say) -> None:
        """Adds the patients and the past week of the hospital in Tehran. The walk does not need them."""
        try:
            await fill_wards(self._api, self._owner_token, self.feed_port)
        except DemoError as error:
            say(f"The demo's wards could not be filled: {error}.")

    async def start_traffic(self, say: Say) -> None:
        """Adds Kaohsiung's hospitals, crews and runs, and keeps ambulances and reports going until the demo is left."""
        self.traffic = traffic.Traffic(self._api, self._owner_token)

        async def start() -> None:
            await fill_region(self._api, self._owner_token)
            await self.traffic.start()

        await self._keep_going("ambulances", start, self.traffic.tick, traffic.TICK_SECONDS, say)

    async def _keep_going(self, what: str, start: Step, tick: Step, seconds: float, say: Say) -> None:
        try:
            await start()
        except DemoError as error:
            say(f"The demo's {what} could not be started: {error}.")
            return
        self._work.push_async_callback(_end, asyncio.create_task(_tick_for_ever(what, tick, seconds, say)))


async def _tick_for_ever(what: str, tick: Step, seconds: float, say: Say) -> None:
    troubled = False
    while True:
        await asyncio.sleep(seconds)
        try:
            await tick()
            troubled = False
        except DemoError as error:
            if not troubled:
                say(f"The demo's {what} are held up: {error}.")
            troubled = True


async def _end(task: asyncio.Task[None]) -> None:
    task.cancel()
    await asyncio.wait([task])
    if not task.cancelled():
        task.result()


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        port: int = probe.getsockname()[1]
        return port
