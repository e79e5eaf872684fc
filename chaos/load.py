"""Clients that save records and change settings, and try again until they are answered."""

import asyncio
import itertools
import ssl
import time
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from random import Random
from typing import Any

import httpx

from chaos.checker import Acknowledged, Version
from chaos.feed import send_adt
from chaos.plan import Plan, Story
from chaos.records import CENTRAL, FEED, GATEWAY, SITE, Refused, Write
from chaos.stack import Replica, Stack
from goldenhour.local.ports import free_port

SETTINGS_SECONDS = 2
IN_FLIGHT = 16
TIMEOUT_SECONDS = 4


class Load:
    def __init__(self, plan: Plan, stack: Stack, settings_of: Callable[[str], Mapping[str, Any]]) -> None:
        """`settings_of` gives a destination's."""
        self._plan, self._stack, self._settings_of = plan, stack, settings_of
        self._feed_port = free_port()
        self.acknowledged: list[Acknowledged] = []
        self.answered: list[tuple[Write, Any]] = []
        """Of the kinds that are read back."""
        self._kept = [kind.kept for kind in plan.kinds if kind.kept]
        self.places: dict[Version, int] = {}
        self.records = self.settings_changes = 0
        self.retries: Counter[str] = Counter()
        self._confirmed = 0
        self._turns = asyncio.Semaphore(IN_FLIGHT)
        self._silent_at: dict[Replica, float] = {}
        # One client slows down as its connections multiply, so each request in flight has its own.
        self._spare: list[httpx.AsyncClient] = []
        self._unused_tls = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)

    async def close(self) -> None:
        for client in self._spare:
            await client.aclose()

    async def set_up(self) -> None:
        for path, body in (self._site(0), *map(self._destination, self._plan.destinations)):
            while not await self._set(0, path, body):  # noqa: ASYNC110
                await asyncio.sleep(0.2)
        for write in (write for kind in self._plan.kinds for write in kind.set_up):
            await self.send(write.service, write.method, write.path, write.body, awaits_event=write.awaits_event)

    async def tell(self, story: Story) -> None:
        answers: dict[str, Any] = {}
        for write, pause, replica in zip(story.writes, story.pauses, story.replicas, strict=True):
            await asyncio.sleep(pause)
            settings = self._confirmed
            if write.method == FEED:
                await send_adt(self._feed_port, write.path, write.body["segments"], TIMEOUT_SECONDS, self.retries)
            else:
                path = write.path.format(**answers)
                named = {f"{{{name}}}": value for name, value in answers.items()}
                body = {name: named.get(it, it) if isinstance(it, str) else it for name, it in write.body.items()}
                answer = await self.send(
                    write.service,
                    write.method,
                    path,
                    body,
                    first=replica,
                    patient=write.patient,
                    awaits_event=write.awaits_event,
                )
                answers |= answer.json()
                if any(kept.covers(write) for kept in self._kept):
                    self.answered.append((replace(write, path=path), answer.json()))
            self.acknowledged += [
                Acknowledged(version, time.time(), settings, write.replaceable, write.also_ordered_by.get(version))
                for version in write.owes
            ]
            self.places |= dict.fromkeys(write.owes, len(self.acknowledged))
            self.records += 1

    async def change_settings(self, chance: Random) -> None:
        for number in itertools.count(1):
            await asyncio.sleep(SETTINGS_SECONDS)
            # Seldom a destination: saving one resets its breaker, which would hide a slow recovery.
            of_site = number % 10 != 0 or not self._plan.destinations
            name, timeout = chance.choice(self._plan.destinations or [""]), chance.randint(12, 15)
            path, body = self._site(number) if of_site else self._destination(name, timeout)
            confirmed = await self._set(number, path, body)
            self.settings_changes += 1
            if of_site and confirmed:
                self._confirmed = number

    async def _set(self, first: int, path: str, body: Mapping[str, Any]) -> bool:
        """Whether every service that is part of this run has confirmed it."""
        answer = await self.send("admin", "PUT", path, body, first=first, patient=True)
        return answer.status_code == 200 or self._stack.services.keys().isdisjoint(answer.json()["behind"])

    def _site(self, number: int) -> tuple[str, dict[str, Any]]:
        body: dict[str, Any] = {"name": "City Hospital", "department": str(number)}
        if GATEWAY in self._plan.destinations:
            body |= {"national_id_scheme": "iran", "adt_feed": {"port": self._feed_port}}
        return f"/api/admin/sites/{SITE}", body

    def _destination(self, name: str, timeout: int = 15) -> tuple[str, dict[str, Any]]:
        # The central database's interface allows no less than 15 s.
        body = {**self._settings_of(name), "timeout_seconds": 30 - timeout if name == CENTRAL else timeout}
        return f"/api/admin/sites/{SITE}/destinations/{name}", body

    async def read(self, service: str, path: str) -> Any:
        return (await self.send(service, "GET", path)).json()

    async def send_once(self, service: str, path: str, body: Mapping[str, Any]) -> bool:
        """A POST that is neither repeated nor abandoned. True if it succeeded."""
        replica = min(self._stack.services[service], key=lambda each: self._silent_at.get(each, 0))
        try:
            return (await self._send(replica, "POST", path, body, None)).is_success
        except httpx.TransportError:
            self._silent_at[replica] = time.time()
            return False

    async def send(
        self,
        service: str,
        method: str,
        path: str,
        body: object = None,
        *,
        first: int = 0,
        patient: bool = False,
        awaits_event: bool = False,
    ) -> httpx.Response:
        """A `patient` client abandons no request: a setting that a frozen replica saved late would undo the next."""
        replicas, tries = self._stack.services[service], 0
        while True:
            async with self._turns:
                # As a load balancer would, they keep away from a replica that has just gone silent.
                turn = [replicas[(first + tries + step) % len(replicas)] for step in range(len(replicas))]
                replica = min(turn, key=lambda each: self._silent_at.get(each, 0) > time.time() - TIMEOUT_SECONDS)
                try:
                    answer = await self._send(replica, method, path, body, None if patient else TIMEOUT_SECONDS + tries)
                except httpx.TransportError:
                    self._silent_at[replica] = time.time()
                    self.retries["no answer"] += 1
                else:
                    if answer.is_success:
                        return answer
                    if not (answer.is_server_error or (awaits_event and answer.status_code == 404)):
                        raise Refused(f"{method} {path}: {answer.status_code} {answer.text}")
                    self.retries[str(answer.status_code)] += 1
            await asyncio.sleep(min(0.5 * tries, 3))
            tries += 1

    async def _send(
        self, replica: Replica, method: str, path: str, body: object, timeout: float | None
    ) -> httpx.Response:
        client = self._spare.pop() if self._spare else httpx.AsyncClient(verify=self._unused_tls, trust_env=False)
        try:
            url, headers = f"http://127.0.0.1:{replica.port}{path}", {"Authorization": f"Bearer {self._stack.token}"}
            return await client.request(method, url, json=body, headers=headers, timeout=timeout)
        finally:
            self._spare.append(client)
