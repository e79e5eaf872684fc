"""The gateway as tests and the demo use it."""

import asyncio
import json
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal, TypeVar
from uuid import uuid4

from goldenhour_sandbox.central.api import as_html, as_json
from goldenhour_sandbox.gateway.checks import Row
from goldenhour_sandbox.gateway.ledger import SENDER, Arrival, Ledger, Record, Refusal
from goldenhour_sandbox.gateway.oauth import OAuth
from goldenhour_sandbox.gateway.page import Page
from goldenhour_sandbox.hospital.channel import HOST
from goldenhour_sandbox.hospital.http_server import Answer, Request
from goldenhour_sandbox.hospital.http_simulator import HttpSimulator

TOKEN = "/oauth/token"
BASE = "/api/client/apim/v1/mohmeservices/gwHisLive/"
SERVICES = {
    f"{BASE}HISLiveAdmission": "admission",
    f"{BASE}HISLiveBedStatus": "bed",
    f"{BASE}HISLiveDischarge": "discharge",
    f"{BASE}HISLiveExamination": "examination",
    f"{BASE}HISLiveExaminationTestMode": "examination-test",
}
T = TypeVar("T")


class Gateway(HttpSimulator):
    """Listens on loopback while its `async with` lasts."""

    def __init__(self, *, token_seconds: int = 900, keep: int = 100_000, file: Path | None = None) -> None:
        """Keeps the latest `keep` requests and arrivals. With a `file`, its records outlast it."""
        super().__init__("goldenhour-hospital")
        self.url = f"http://{HOST}:{self.port}"
        self.package_id = "sandbox-package"
        self.oauth = OAuth(self.admits, token_seconds)
        self.grants = self.oauth.grants
        self.ledger = Ledger()
        self.records = self.ledger.records
        self.arrivals: list[Arrival] = []
        self.requests: list[Request] = []
        """Also those that were refused or never answered."""
        self.reply_style: Literal["bare", "lower", "data", "wrapped"] = "bare"
        """`lower` spells `statusCode` so and pads the ids; `data` and `wrapped` put the reply in an envelope."""
        self.before_answer: Callable[[Request, Answer], Awaitable[None]] | None = None
        """Sees each signed-in request once it is carried out. Raising `ConnectionError` loses the answer."""
        self._keep, self._file = keep, file
        self._losses: list[tuple[str | None, bool]] = []
        self._refusals: list[tuple[str | None, Refusal]] = []
        self._grown = asyncio.Event()
        for line in file.read_bytes().splitlines() if file and file.exists() else ():
            with suppress(ValueError):  # The last line may have been cut short.
                record = Record(**json.loads(line))
                self.records[record.composition_uid] = record

    def _page(self) -> Page:
        return Page(self)

    def destination(self) -> dict[str, Any]:
        """The body for `PUT /api/admin/sites/{site}/destinations/{name}`."""
        return {
            "kind": "hislive",
            "url": self.url,
            "username": self.username,
            "password": self.password,
            "client_id": self.oauth.client_id,
            "client_secret": self.oauth.client_secret,
            "package_id": self.package_id,
            "system_id": SENDER["systemID"],
            "facility_id": SENDER["healthCareFacilityID"],
            "university_id": SENDER["universityID"],
        }

    def expire_tokens(self, *, refresh: bool = False) -> None:
        self.oauth.expire(refresh)

    def shift_clock(self, seconds: float) -> None:
        """Sets the gateway's clock this far ahead of the machine's."""
        self.ledger.clock_offset = seconds

    def lose_answers(self, count: int = 1, service: str | None = None) -> None:
        """Carries out the next `count` requests to that service, or to any, then closes without answering."""
        self._losses += [(service, True)] * count

    def refuse(self, words: str, *, count: int = 1, service: str | None = None, status: int = 400) -> None:
        """Refuses the next `count` items for that service, or for any, with this `statusCode` inside HTTP 200."""
        self._refusals += [(service, Refusal(words, status)) for _ in range(count)]

    @property
    def stored(self) -> list[Arrival]:
        return [arrival for arrival in self.arrivals if not arrival.refusal]

    @property
    def refusals(self) -> list[str]:
        return [arrival.refusal for arrival in self.arrivals if arrival.refusal]

    async def wait_for(self, count: int, service: str | None = None, timeout: float = 60) -> list[Arrival]:
        """The stored items of that service, or of all, once there are at least `count`."""
        try:
            async with asyncio.timeout(timeout):
                while len(found := [each for each in self.stored if service in (None, each.service)]) < count:
                    self._grown.clear()
                    await self._grown.wait()
        except TimeoutError:
            came = [f"{each.summary}: {each.refusal or 'stored'}" for each in self.arrivals[-30:]]
            raise TimeoutError(f"The gateway waited for {count} items, and received {came}") from None
        return found

    async def _answer(self, request: Request) -> Answer | None:
        self.requests.append(request)
        del self.requests[: -self._keep], self.arrivals[: -self._keep], self.grants[: -self._keep]
        if self.mode == "hanging":
            return None
        if self.mode == "failing":
            return as_html(503, "Service Unavailable")
        if request.path != TOKEN and request.path not in SERVICES:
            return as_html(404, "Not Found")
        if request.method != "POST":
            return as_html(405, "Method Not Allowed")
        if request.path == TOKEN:
            answer = as_json(*self.oauth.grant(request))
            return answer._replace(headers={**answer.headers, "requestId": str(uuid4())})
        if not self.oauth.accepts(request.headers.get("authorization", "")):
            return as_json(401, {"error": "invalid_token", "error_description": "Invalid access token"})
        service = SERVICES[request.path]
        answer = self._serve(service, request)
        if self.before_answer:
            await self.before_answer(request, answer)
        if _take(self._losses, service):
            raise ConnectionAbortedError
        return answer

    def _serve(self, service: str, request: Request) -> Answer:
        if request.headers.get("pid") != self.package_id:
            return self._reply(403, "The Pid header is not this user's.")
        if request.headers.get("content-type", "").partition(";")[0] != "application/json":
            return self._reply(415, "The body must be application/json.")
        try:
            body = json.loads(request.body.decode())
        except (ValueError, RecursionError):
            return self._reply(400, "The body is not JSON in UTF-8.")
        if not isinstance(body, dict) or list(body) != ["data"] or not isinstance(body["data"], list):
            return self._reply(400, 'The body must be {"data": [...]}.')
        arrivals = [self.ledger.judge(service, item, _take(self._refusals, service)) for item in body["data"]]
        self.arrivals += arrivals
        self._grown.set()
        if self._file:
            with self._file.open("a") as file:
                uids = (each.composition_uid for each in arrivals if each.composition_uid)
                file.writelines(f"\n{json.dumps(vars(self.records[uid]))}" for uid in uids)
        return self._reply(200, "Request successful.", [each.result for each in arrivals])

    def _reply(self, status: int, words: str, results: list[Row] | None = None) -> Answer:
        lower = self.reply_style == "lower"
        if lower and results:
            results = [row | {"compositionUID": (uid := row["compositionUID"]) and f" {uid}"} for row in results]
        outcome = {"statusCode" if lower else "StatusCode": status, "IsError": status != 200, "Message": words}
        reply = {"Version": "1.0.0.0", **outcome, "Result": results}
        if self.reply_style == "wrapped":
            wrapper = {"statusCode": status, "message": "OK" if status == 200 else words}
            return as_json(200, {"result": {"data": reply, "status": wrapper}, "status": wrapper})
        return as_json(status, {"data": reply} if self.reply_style == "data" else reply)


def _take(planned: list[tuple[str | None, T]], service: str) -> T | None:
    index = next((index for index, (meant, _) in enumerate(planned) if meant in (None, service)), None)
    return None if index is None else planned.pop(index)[1]
