"""Asks a tile server or a geocoder. Their URLs tell where a patient is and may hold a key, so none is ever logged."""

import asyncio
from collections.abc import Mapping
from functools import cached_property

import httpx

from goldenhour_chassis.answers import start_of_body
from goldenhour_chassis.errors import Unavailable

MOST_BYTES = 2_000_000
TIME_OUT_SECONDS = 6


class Fetcher:
    @cached_property
    def _client(self) -> httpx.AsyncClient:
        # OpenStreetMap's servers refuse a library's own name.
        return httpx.AsyncClient(headers={"User-Agent": "Goldenhour dispatch", "Accept-Encoding": "gzip"}, timeout=None)

    async def get(self, url: str, *, failure: str, query: Mapping[str, str] | None = None) -> tuple[str, bytes]:
        """The answer's media type and body. Raises `Unavailable` with the code `failure`. Follows no redirect."""
        try:
            async with asyncio.timeout(TIME_OUT_SECONDS), self._client.stream("GET", url, params=query) as answer:
                if answer.status_code != httpx.codes.OK:
                    raise Unavailable(failure, f"The server answered {answer.status_code}.")
                if len(body := await start_of_body(answer, MOST_BYTES + 1)) > MOST_BYTES:
                    raise Unavailable(failure, "The server's answer is too long.")
        except (httpx.HTTPError, httpx.InvalidURL, TimeoutError):
            raise Unavailable(failure, "The server did not answer.") from None
        return answer.headers.get("Content-Type", "").partition(";")[0].strip().lower(), body

    async def close(self) -> None:
        if "_client" in vars(self):
            await self._client.aclose()
