"""The demo's client of Goldenhour's HTTP API."""

import asyncio
import ssl
import time
from collections.abc import Awaitable, Callable
from typing import Any, NamedTuple, TypeVar

import httpx

PATIENCE_SECONDS = 30
T = TypeVar("T")
Say = Callable[[str], object]


class Finding(NamedTuple):
    """The outcome of one of the walk's checks."""

    name: str
    faults: list[str]
    well: str
    """What to say if there are none."""


class DemoError(Exception):
    """The demo cannot go on. The message is one sentence for the user."""


class Refused(DemoError):
    """A 409: the request does not fit what has happened meanwhile."""


class Api:
    def __init__(self, url: str, verify: bool | ssl.SSLContext) -> None:
        # The install is on this machine, so a proxy named in the environment must not get its tokens.
        self._http = httpx.AsyncClient(base_url=url, verify=verify, timeout=PATIENCE_SECONDS, trust_env=False)

    async def close(self) -> None:
        await self._http.aclose()

    async def call(
        self,
        token: str | None,
        method: str,
        path: str,
        body: object = None,
        *,
        only_new: bool = False,
        awaited: bool = False,
    ) -> httpx.Response:
        """Waits for a service that is still starting and, if `awaited`, for a record that an event is yet to bring.

        Every call of the demo is safe to repeat.
        """
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        headers |= {"If-None-Match": "*"} if only_new else {}
        payload: dict[str, Any] = {"content" if isinstance(body, bytes) else "json": body}
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            try:
                answer = await self._http.request(method, path, headers=headers, **payload)
            except httpx.TransportError as error:
                trouble = f"no answer ({type(error).__name__})"
            else:
                if answer.is_success or (only_new and answer.status_code == 412):
                    return answer
                trouble = _describe(answer)
                if answer.status_code == 409:
                    raise Refused(f"{method} {path} got {trouble}")
                if answer.status_code not in (502, 503, 504) and not (awaited and answer.status_code == 404):
                    break
            if time.monotonic() > deadline:
                break
            await asyncio.sleep(0.2)
        raise DemoError(f"{method} {path} got {trouble}")

    async def json(
        self, token: str | None, method: str, path: str, body: object = None, *, awaited: bool = False
    ) -> dict[str, Any]:
        answer: dict[str, Any] = (await self.call(token, method, path, body, awaited=awaited)).json()
        return answer

    async def create(self, token: str, path: str, body: object) -> bool:
        """False if the record exists, which is then left as it is."""
        return (await self.call(token, "PUT", path, body, only_new=True)).is_success

    async def sign_in(self, site: str, username: str, password: str) -> str:
        account = {"username": username, "password": password, "site": site}
        return str((await self.json(None, "POST", "/api/admin/session", account))["token"])

    async def put_setting(self, token: str, path: str, body: object) -> None:
        """Repeats a setting until every service has confirmed it, so that it holds for the next card."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while (await self.call(token, "PUT", path, body)).status_code == 202:
            if time.monotonic() > deadline:
                raise DemoError(f"PUT {path} was not confirmed by every service within {PATIENCE_SECONDS} s")
            await asyncio.sleep(0.2)


async def together(*work: Awaitable[T]) -> list[T]:
    """Lets all of it end, then raises the error of the first in the list that failed."""
    results = []
    for outcome in await asyncio.gather(*work, return_exceptions=True):
        if isinstance(outcome, BaseException):
            raise outcome
        results.append(outcome)
    return results


async def until(look: Callable[[], Awaitable[list[str]]], timeout: float) -> list[str]:
    """Looks until there are no faults, and gives those that are left after `timeout`."""
    deadline = time.monotonic() + timeout
    while (faults := await look()) and time.monotonic() < deadline:  # noqa: ASYNC110
        await asyncio.sleep(0.1)
    return faults


def _describe(answer: httpx.Response) -> str:
    try:
        return f"{answer.status_code}: {answer.json()['detail']}"
    except (ValueError, KeyError, TypeError):
        return str(answer.status_code)
