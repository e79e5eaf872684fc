"""What the scale benchmark asks, and plain SQL that says what each answer must be."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import asyncpg

from bench.past_cards import PAUSED, REJECTION, WORKING
from goldenhour_chassis.courier.search import cursor_of

Request = tuple[str, str, dict[str, Any] | None]


@dataclass(frozen=True)
class Question:
    name: str
    request: Callable[[asyncpg.Record], Request]
    """From a row of `PATIENTS`."""
    found: Callable[[Any], list[Any]]
    expected: str
    """Gives the same as `found`. It may name the row of `PATIENTS` as `it`."""


PATIENTS = """
    select saves.*, place, queued_at, deliveries.id as delivery_id
    from (select ctid as row, * from public.saves where is_current and turn > 60 order by hashint4(id) limit $1) saves
    join his_exporter.deliveries on deliveries.id = delivery order by hashint4(saves.id)"""
"""Past cards, of any site and any age, to ask about."""

_LOG = "/api/deliveries/his-exporter/{site}"
_DELIVERIES = "from his_exporter.deliveries where site = it.site"
_VISITS = "from triage.visits where site = it.site"


def _get(path: str) -> Callable[[asyncpg.Record], Request]:
    return lambda it: ("GET", path.format(**it), None)


def _each(part: str, field: str) -> Callable[[Any], list[Any]]:
    return lambda answer: [entry[field] for entry in answer[part]]


def _visit_search(name: str, text: Callable[[asyncpg.Record], str], test: str) -> Question:
    return Question(
        f"search: {name}",
        lambda it: ("POST", f"/api/triage/{it['site']}/search", {"text": text(it)}),
        _each("visits", "visit_id"),
        f"select visit_id {_VISITS} and {test} order by opened_at desc limit 30",
    )


def _log_search(name: str, wanted: Callable[[asyncpg.Record], dict[str, Any]], test: str) -> Question:
    return Question(
        f"log: {name}",
        lambda it: ("POST", f"{_LOG}/search".format(**it), wanted(it)),
        _each("deliveries", "id"),
        f"select id::text {_DELIVERIES} and {test} order by queued_at desc, place desc limit 50",
    )


def _log_filter(name: str, **wanted: str) -> Question:
    return _log_search(name, lambda _: wanted, " and ".join(f"{field} = '{value}'" for field, value in wanted.items()))


def _page_after(it: asyncpg.Record) -> dict[str, Any]:
    return {"before": cursor_of({**it, "id": it["delivery_id"]})}


_FAMILY = "card_patient ->> 'family_name'"

TARGETS = (
    Question(
        "queue",
        _get("/api/triage/{site}/room"),
        _each("visits", "visit_id"),
        f"select visit_id {_VISITS} and closed_at is null order by level, first_triaged_at",
    ),
    Question(
        "queue: the open visits",
        _get("/api/triage/{site}/visits"),
        _each("visits", "visit_id"),
        f"select visit_id {_VISITS} and closed_at is null order by touched_at desc",
    ),
    _visit_search(
        "a full name",
        lambda it: f"{it['given']} {it['family']}",
        f"starts_with({_FAMILY}, it.family) and card_patient -> 'given_names' ->> 0 = it.given",
    ),
    _visit_search("a family name", lambda it: it["family"], f"starts_with({_FAMILY}, it.family)"),
    _visit_search("the start of one name in nine", lambda _: "kowa", f"starts_with({_FAMILY}, 'Kowa')"),
    _visit_search("a ticket", lambda it: it["ticket"], "ticket = it.ticket"),
    _visit_search("a visit's id", lambda it: it["visit_id"], "visit_id = it.visit_id"),
    _log_search("first page", lambda _: {}, "true"),
    _log_search("a deep page", _page_after, "(queued_at, place) < (it.queued_at, it.place)"),
    _log_filter("parked, at one destination", state="parked", destination=WORKING),
    _log_filter("delivered, at one destination", state="delivered", destination=WORKING),
    _log_filter("waiting", state="waiting"),
    _log_filter("dismissed", state="dismissed"),
    _log_filter("a new destination", destination=PAUSED),
    _log_search("one card", lambda it: {"record": str(it["card"])}, "record = it.card::text"),
    _log_search("words, among the parked", lambda _: {"words": "ward code", "state": "parked"}, "state = 'parked'"),
    _log_search("rare words, with no range", lambda _: {"words": "ward code"}, f"remote_words = '{REJECTION}'"),
    Question(
        "log: parked, in the order of sending",
        _get(f"{_LOG}?state=parked"),
        _each("deliveries", "id"),
        f"select id::text {_DELIVERIES} and state = 'parked' order by place desc limit 100",
    ),
    Question(
        "log: each destination's backlog",
        _get(f"{_LOG}/links"),
        lambda answer: [link["waiting"] + link["parked"] for link in answer["links"]],
        f"select count(*) {_DELIVERIES} and state in ('waiting', 'parked') group by destination order by destination",
    ),
    Question(
        "log: how many a retry would change",
        lambda it: ("POST", f"{_LOG}/count".format(**it), {}),
        lambda answer: [answer["retry"]],
        f"select count(*) {_DELIVERIES} and state in ('waiting', 'parked')",
    ),
)

OTHERS = (
    Question(
        "status page: a week's plot",
        _get(f"{_LOG}/history?span=week"),
        lambda answer: [each["buckets"][-1]["backlog"] > 0 for each in answer["destinations"]],
        f"select bool_or(state in ('waiting', 'parked')) {_DELIVERIES} group by destination order by destination",
    ),
    Question(
        "status page: the oldest parked",
        _get(f"{_LOG}/shortlist?which=parked"),
        _each("deliveries", "id"),
        f"select id::text {_DELIVERIES} and state = 'parked' order by place limit 20",
    ),
    Question(
        "status page: a card's trail",
        _get("/api/events/his-exporter/{site}/trail/{card}"),
        _each("deliveries", "id"),
        f"select id::text {_DELIVERIES} and record = it.card::text order by place",
    ),
)
