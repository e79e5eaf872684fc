"""The central database as tests and the demo use it."""

import json
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from goldenhour_sandbox.central import cards
from goldenhour_sandbox.central.api import HEARTBEAT, SIGN_IN, Api, as_html
from goldenhour_sandbox.central.database import SERVICE, Database
from goldenhour_sandbox.central.fields import Row
from goldenhour_sandbox.central.page import Page
from goldenhour_sandbox.central.registers import open_service
from goldenhour_sandbox.central.tokens import Tokens
from goldenhour_sandbox.hospital.channel import HOST
from goldenhour_sandbox.hospital.http_server import Answer, Request
from goldenhour_sandbox.hospital.http_simulator import HttpSimulator


@dataclass
class _Loss:
    left: int
    path_prefix: str
    method: str | None

    def takes(self, request: Request) -> bool:
        method_fits = request.method == self.method if self.method else request.method != "GET"
        return self.left > 0 and method_fits and request.path.startswith(self.path_prefix)


class Central(HttpSimulator):
    """Listens on loopback while its `async with` lasts. Its tables hold rows as the server's replies have them."""

    def __init__(self, *, token_seconds: float = 24 * 3600, keep: int = 100_000, file: Path | None = None) -> None:
        """Keeps the latest `keep` requests and beats. With a `file`, its tables outlast it."""
        super().__init__("goldenhour-ods")
        self.url = f"http://{HOST}:{self.port}"
        self._keep, self._file = keep, file
        self.database = db = Database(**json.loads(file.read_text())) if file and file.exists() else Database()
        if not db.staff:
            open_service(db)
        self.tokens = Tokens(token_seconds)
        self._api = Api(db, self.tokens, self.username, self.admits)
        self._losses: list[_Loss] = []

        # By the sender's own ids; equipment by its label.
        self.facilities, self.staff, self.cars = db.facilities, db.staff, db.cars
        self.equipment, self.schedules = db.equipment, db.schedules
        # By central ids, oldest first.
        self.crews, self.cards, self.records = db.crews, db.cards, db.records
        self.history = db.history
        """A row for each `POST` and `PUT` of any card: both ids, stage, times, operator, crew and comment."""
        self.beats = self._api.beats
        """Those that were accepted, with `mis_id` as it was sent."""
        self.requests: list[Request] = []
        """Also those that were refused or never answered."""
        self.before_answer: Callable[[Request, Answer], Awaitable[None]] | None = None
        """Sees each signed-in request once it is carried out. Raising `ConnectionError` loses the answer."""

    def _page(self) -> Page:
        return Page(self)

    def destination(self) -> dict[str, Any]:
        """The body for `PUT /api/admin/sites/{site}/destinations/{name}`."""
        account = {"username": self.username, "password": self.password, "service_code": str(SERVICE)}
        return {"kind": "ems-central", "url": self.url, **account}

    def expire_tokens(self) -> None:
        self.tokens.expire_all()

    def shift_clock(self, seconds: float) -> None:
        """Sets the server's clock this far ahead of the machine's."""
        self.database.clock_offset = seconds

    def lose_answers(self, count: int = 1, path_prefix: str = "/api/", method: str | None = None) -> None:
        """Carries out the next `count` signed-in writes under the prefix, then closes without answering."""
        self._losses.append(_Loss(count, path_prefix, method))

    def hand_over(self, card: Row | None = None, related: str | None = None) -> str:
        """Puts a card in the reply to the next heartbeat, and gives its central id.

        It is a new call, or with `related` news of the card that has that id.
        """
        card_id = cards.hand_over(self.database, card or {}, related)
        self._save()
        return card_id

    def stages(self, card_id: str) -> list[str]:
        """The stage of each of a card's history rows."""
        return [row["call_station"] for row in self.history if row["call_card_id"] == card_id]

    async def _answer(self, request: Request) -> Answer | None:
        self.requests.append(request)
        del self.requests[: -self._keep], self.beats[: -self._keep]
        if self.mode == "hanging":
            return None
        if self.mode == "failing":
            return as_html(503, "Service Unavailable")
        had_intercalls = bool(self.database.intercalls)
        answer = self._api.answer(request)
        if request.path == SIGN_IN or answer.status == 401:
            return answer
        if request.method != "GET" and (request.path != HEARTBEAT or had_intercalls):
            self._save()
        if self.before_answer:
            await self.before_answer(request, answer)
        if loss := next((loss for loss in self._losses if loss.takes(request)), None):
            loss.left -= 1
            raise ConnectionAbortedError
        return answer

    def _save(self) -> None:
        if self._file:
            draft = self._file.with_suffix(".new")
            draft.write_text(json.dumps(vars(self.database)))
            draft.replace(self._file)
