"""The channels that speak HTTP: SOAP, REST, the warehouse and the queue system."""

import asyncio
import base64
import inspect
import json
import re
from collections import deque
from collections.abc import Awaitable, Callable, Mapping
from typing import Any

from goldenhour_sandbox.hospital import soap_service
from goldenhour_sandbox.hospital.arrivals import Arrival, ArrivalLog
from goldenhour_sandbox.hospital.channel import FAILING_WORDS, HOST, REJECTING_WORDS, Channel
from goldenhour_sandbox.hospital.checks.json_bodies import check_json, check_queue
from goldenhour_sandbox.hospital.checks.wrapping import header_problems
from goldenhour_sandbox.hospital.checks.xml_shapes import check_soap
from goldenhour_sandbox.hospital.http_server import TEXT, Answer, Request
from goldenhour_sandbox.hospital.http_simulator import HttpPort

Scripted = tuple[int, Mapping[str, str], bytes | str] | None
Script = Callable[[Arrival], Scripted | Awaitable[Scripted]]

CHECKS = {"soap": check_soap, "rest": check_json, "warehouse": check_json, "queue": check_queue}
PATHS = {"soap": "/his", "rest": "/ksm", "warehouse": "/ksm", "queue": "/levels", "fhir": "/fhir"}
FAULT = re.compile(rb"<([\w.-]+:)?Fault[\s>]")


def _json(status: int, /, **body: str) -> Answer:
    return Answer(status, {"Content-Type": "application/json"}, json.dumps(body))


SOAP_ANSWERS = {
    "on": soap_service.ACCEPTED,
    "failing": soap_service.soap_fault("Server", FAILING_WORDS),
    "rejecting": soap_service.soap_fault("Client", REJECTING_WORDS),
}
JSON_ANSWERS = {
    "on": _json(200, status="OK"),
    "failing": _json(503, error=FAILING_WORDS),
    "rejecting": _json(400, error=REJECTING_WORDS),
}


class WebChannel(Channel, HttpPort):
    def __init__(self, log: ArrivalLog, slow_seconds: float) -> None:
        super().__init__(log, slow_seconds)
        self.url = f"http://{HOST}:{self.port}{PATHS[self.name]}"
        self.script: Script | None = None
        self.wsdl: str | None = None
        """Served in place of the usual WSDL."""
        self.requests: deque[Request] = deque()
        self._request_bytes = 0
        self._soap = self.name == "soap"

    def _address(self) -> dict[str, Any]:
        return {"wsdl": f"{self.url}?wsdl", "method": "ksmSend"} if self._soap else {"url": self.url}

    async def _answer(self, request: Request) -> Answer | None:
        self._remember(request)
        if self.mode == "slow":
            await asyncio.sleep(self.slow_seconds)
        if self.mode in ("hanging", "off"):
            return None
        if not self._signed_in(request):
            return Answer(401, {**TEXT, "WWW-Authenticate": 'Basic realm="hospital"'}, "Wrong user name or password")
        return await self._route(request)

    async def _route(self, request: Request) -> Answer:
        if request.path != PATHS[self.name]:
            return Answer(404, TEXT, "Nothing is at this address")
        if self._soap and request.method == "GET":
            return Answer(200, soap_service.XML, self.wsdl or soap_service.wsdl(self.url, self.layout.columns))
        if request.method != "POST":
            return Answer(405, {**TEXT, "Allow": "POST"}, "Only POST is accepted")
        return await self._receive(request)

    async def _receive(self, request: Request) -> Answer:
        usual = SOAP_ANSWERS if self._soap else JSON_ANSWERS
        if self.mode in ("failing", "rejecting"):
            return usual[self.mode]
        found = CHECKS[self.name](request.body, self.layout)
        found.problems += header_problems(request.headers, soap=self._soap)
        arrival = Arrival(self.name, request.body, found.fields, found.values, found.problems, headers=request.headers)
        return await self._conclude(arrival, usual["on"])

    async def _conclude(self, arrival: Arrival, usual: Answer) -> Answer:
        scripted = self.script(arrival) if self.script else None
        if inspect.isawaitable(scripted):
            scripted = await scripted
        answer = usual if scripted is None else Answer(*scripted)
        body = answer.body.encode() if isinstance(answer.body, str) else answer.body
        if 200 <= answer.status < 300 and not (self._soap and FAULT.search(body)):
            self.log.add(arrival)
        return answer

    def _signed_in(self, request: Request) -> bool:
        scheme, _, encoded = request.headers.get("authorization", "").partition(" ")
        try:
            username, _, password = base64.b64decode(encoded, validate=True).decode().partition(":")
        except ValueError:
            return False
        return scheme.lower() == "basic" and self.admits(username, password)

    def _remember(self, request: Request) -> None:
        self.requests.append(request)
        self._request_bytes += len(request.body)
        while len(self.requests) > self.log.keep or self._request_bytes > self.log.keep_bytes:
            self._request_bytes -= len(self.requests.popleft().body)
