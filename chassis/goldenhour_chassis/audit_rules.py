"""Which requests the audit trail gets, whose records they touched, and which of them are repeats."""

import json
import re
from collections import OrderedDict
from collections.abc import Hashable, Set
from dataclasses import dataclass, field

from goldenhour_contracts.audit import AuditKind

FOLD_SECONDS = 300

_NO_PATIENT_DATA = (
    "signed-in",
    "device:check",
    "board:read",
    "status:read",
    "settings:manage",
    "dispatch:look-up",
    "beds:wall",
    "codes:read",
    "hospitals:read",
)
"""Any other permission, also one that is added later, counts as one over patient data."""

_UUID = rb"([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})"
# A quotation mark inside a JSON string is escaped, so no text of a user can pass for one of these.
_VISIT = re.compile(rb'"(?:visit_key|admission_id|run_key|key)": ?"' + _UUID + b'"')
_CARD = re.compile(rb'"(?:card_id|record)": ?"' + _UUID + rb'"|"id": ?"' + _UUID + rb'", ?"revision"')
# A stay and a ward also have an id and a revision, and are no cards.
_STAY = re.compile(rb'"id":"' + _UUID + rb'","revision":\d+,"status":"\w+","visit_key"')
_WARD = re.compile(rb'"emergency":(?:true|false),"id":"' + _UUID + b'"')
# In a run's `as_sent` a client has chosen the keys too.
_AS_SENT = re.compile(r'"as_sent": ?(?=\{")')
_JSON = json.JSONDecoder(parse_int=str)


def _without_clients_keys(document: bytes) -> bytes:
    if b'"as_sent"' not in document:
        return document
    text, kept, start = document.decode(), [], 0
    while found := _AS_SENT.search(text, start):
        kept.append(text[start : found.end()])
        start = _JSON.raw_decode(text, found.end())[1]
    return "".join([*kept, text[start:]]).encode()


def kind_of(method: str, name: str, permission: str | None) -> AuditKind | None:
    """For a route that does not say. None where it is not recorded."""
    if name.startswith("export_"):
        return "export"
    if method not in ("GET", "HEAD") and not name.startswith(("search_", "preview_")):
        return "change"
    return None if permission is None or permission in _NO_PATIENT_DATA else "read"


@dataclass
class Keys:
    visits: set[str] = field(default_factory=set)
    cards: set[str] = field(default_factory=set)

    def __bool__(self) -> bool:
        return bool(self.visits or self.cards)

    def add_from(self, document: bytes) -> None:
        """Takes the visits and cards that an answer or an event, as JSON, names. Stays and runs count as visits."""
        document = _without_clients_keys(document)
        stays = _STAY.findall(document)
        self.visits.update(key.decode() for key in (*_VISIT.findall(document), *stays))
        if cards := {named or own for named, own in _CARD.findall(document)}:
            self.cards.update(key.decode() for key in cards.difference(stays, _WARD.findall(document)))


class Folds:
    """What this replica has recorded lately. Forgetting it costs only a repeated entry."""

    def __init__(self) -> None:
        self._windows: OrderedDict[Hashable, tuple[float, set[str]]] = OrderedDict()

    def recorded(self, request: Hashable, now: float) -> Set[str] | None:
        """The keys already recorded for such a request, or None if it is the first in `FOLD_SECONDS`."""
        while self._windows and next(iter(self._windows.values()))[0] <= now - FOLD_SECONDS:
            self._windows.popitem(last=False)
        return self._windows[request][1] if request in self._windows else None

    def note(self, request: Hashable, keys: Set[str], now: float) -> None:
        self._windows.setdefault(request, (now, set()))[1].update(keys)
