"""A site whose cards go to one REST destination."""

import base64
import json
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from bench.card_traffic import WITHOUT_PDF, CardTraffic
from bench.sink import sink
from goldenhour_formats import topsor
from tests.support.install import Install, Site


def _check(body: bytes, *, documents: bool) -> None:
    values = list(json.loads(body).values())
    files = [base64.b64decode(value[:8]) for value in values if isinstance(value, str) and len(value) > 1000]
    wanted = [b"%PDF", b"\x89PNG"] if documents else []
    if sorted(file[:4] for file in files) != wanted or len(values) != len(topsor.FIELDS) - (not documents):
        raise RuntimeError("A card did not arrive with the fields that its destination takes.")


@asynccontextmanager
async def rest_site(install: Install, *, documents: bool) -> AsyncIterator[tuple[Site, CardTraffic]]:
    site, traffic = await install.new_site(), CardTraffic(ecg=documents)
    cards = f"{install.url}/api/triage/{site.id}/cards"
    async with sink(traffic.take) as url, traffic.aim_at(cards, install.token("nurse", site.id)):
        await site.add_destination("rest", {"kind": "rest", "url": url, **({} if documents else WITHOUT_PDF)})
        yield site, traffic
        _check(traffic.last_body, documents=documents)
