"""A journey is the same in whatever order, and however often, its events are applied."""

import uuid
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from random import Random
from types import SimpleNamespace

from goldenhour_contracts.admissions import AdmissionSaved
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.calls import CallSaved
from goldenhour_contracts.cards import CardSaved
from goldenhour_contracts.deliveries import DeliveryChanged
from goldenhour_contracts.journeys import ArrivalMatched
from goldenhour_contracts.runs import RunContent
from goldenhour_contracts.visits import VisitChanged
from goldenhour_hospital_finder.journeys import keeping, reading
from goldenhour_hospital_finder.journeys.sight import Sight
from goldenhour_hospital_finder.runs import life, store
from goldenhour_hospital_finder.service import SERVICE
from tests.support.replicas import Replicas

SITE = "city"
SIGHT = Sight(SITE, dispatches=True, receives=True, hospitals=[SITE], regions=[SITE])


def at(minute):
    return datetime(2024, 5, 1, 8, tzinfo=UTC) + timedelta(minutes=minute)


def by(name):
    return {"id": f"user:{name}", "family_name": name}


def story(run):
    """Each event with its source, in the order of saving. Nearly everything in it is corrected or undone."""
    visit, stranger, wrong, right, stay, first, second, left, left_again = (uuid.uuid4() for _ in range(9))

    def call(revision, action, received):
        facts = {"id": run.call_id, "number": 7, "revision": revision, "received_at": at(received), "saved_at": at(3)}
        step = {"action": action, "at": at(revision), "by": by(action)}
        return "dispatch", CallSaved(call={**facts, "stage": "taken", "stage_since": at(0)}, step=step)

    def match(key, minute, undone=False):
        about = {"region": SITE, "run_key": run.key, "visit_key": key}
        return "triage", ArrivalMatched(**about, undone=undone, at=at(minute), by=by("Nurse"))

    def room(revision, action, minute):
        about = {"visit_key": visit, "visit_id": "v", "revision": revision, "whereabouts": {}}
        return "triage", VisitChanged(**about, action=action, at=at(minute), by=by("Doctor"))

    def card(key, revision, minute, **more):
        about = {"id": key, "visit_id": "v", "visit_key": visit, "revision": revision, "level": 2, "saved_at": at(50)}
        signed = {"clinician": by("Nurse"), "saved_by": by("Colleague")}
        return "triage", CardSaved(card={**about, **signed, "triaged_at": at(minute), **more})

    def ward(revision, action, minute, beds, discharge=None):
        about = {"id": stay, "revision": revision, "status": "in_bed", "type": "emergency", "visit_key": visit}
        placements = [{"id": key, "bed_id": n, "ward": "W", "number": n, "since": at(since)} for key, n, since in beds]
        saved = {"admitted_at": at(60), "saved_at": at(minute), "saved_by": by(action), "placements": placements}
        gone = discharge and {"id": discharge, "at": at(minute), "by": by(action)}
        return "bed-status", AdmissionSaved(admission={**about, **saved, "discharge": gone}, action=action)

    def report(revision, state):
        about = {"delivery_id": uuid.uuid4(), "destination": "his", "key": str(visit), "record": str(right)}
        return "his-exporter", DeliveryChanged(**about, revision=revision, state=state)

    beds = [(first, "1", 70), (second, "2", 80)]
    return [
        *(call(1, "taken", 1), call(2, "edited", 0), call(3, "cancelled", 0), call(4, "reopened", 0)),
        *(match(stranger, 31), match(stranger, 32, undone=True), match(visit, 33)),
        *(card(wrong, 1, 34), card(wrong, 2, 34, voided={"by": by("Nurse"), "at": at(35), "reason": "Wrong"})),
        *(card(right, 1, 39), card(right, 2, 36), room(1, "seen", 40), room(2, "unseen", 41), room(3, "seen", 45)),
        *(ward(1, "admitted", 60, []), ward(2, "placed", 70, beds[:1]), ward(3, "transferred", 80, beds)),
        *(ward(4, "discharged", 90, beds, left), ward(5, "discharge_undone", 91, beds)),
        ward(6, "discharged", 99, beds, left_again),
        *(report(1, "parked"), report(2, "waiting"), report(1, "replaced"), report(2, "delivered")),
    ]


async def test_neither_order_nor_repeats_change_a_journey(servers):
    handlers = defaultdict(list)
    inbox = SimpleNamespace(
        on=lambda kind, handle, source=None, **_: handlers[source or kind.source_name(), kind].append(handle)
    )
    keeping.set_up(SimpleNamespace(inbox=inbox))
    async with Replicas(await servers.new_config()) as replicas:
        db = (await replicas.start(SERVICE)).app.state.runtimes[SERVICE.name].db
        for seed in range(20):
            chance, key = Random(seed), uuid.uuid4()
            content = RunContent(device_id="A1", times={"on_scene": at(10), "at_hospital": at(30)})
            run = life.reserve(life.begin(key, str(key), content, at(5), call_id=uuid.uuid4()), "H1", at(12))
            events = list(enumerate(story(run), 1))
            events += chance.sample(events, 8)
            chance.shuffle(events)
            async with db.transaction() as tx:
                store.put(tx, SITE, None, store.Stored(run, offered_to=SITE))
                for number, (source, event) in events:
                    about = {"id": uuid.uuid4(), "source": source, "number": number, "type": event.type_name()}
                    envelope = Envelope(**about, site=SITE, key=event.order_key, time=at(number), data={})
                    for handle in handlers[source, type(event)]:
                        await handle(tx, envelope, event)
                    if chance.random() < 0.1:  # Whatever has come so far can be read.
                        await reading.read(tx, SIGHT, key)
            journey = await reading.read(db, SIGHT, key)

            steps = [(f"({it.kind})" if it.undone else it.kind, it.at, it.by) for it in journey.steps]
            assert steps == [(kind, at(minute), name) for kind, minute, name in STEPS], seed
            assert [seconds / 60 for _, seconds in journey.intervals] == [10, 20, 3, 6, 40], seed
            assert [(it.about, it.state) for it in journey.reports] == [("card", "delivered")], seed


STEPS = [
    ("call_taken", 0, "taken"),
    ("(call_cancelled)", 3, "cancelled"),
    ("call_reopened", 4, "reopened"),
    ("on_scene", 10, None),
    ("hospital_chosen", 12, None),
    ("at_door", 30, None),
    ("(taken_over)", 31, "Nurse"),
    ("match_undone", 32, "Nurse"),
    ("taken_over", 33, "Nurse"),
    ("(triaged)", 34, "Nurse"),
    ("card_voided", 35, "Nurse"),
    ("triaged", 36, "Nurse"),
    ("(seen)", 40, "Doctor"),
    ("seen_undone", 41, "Doctor"),
    ("seen", 45, "Doctor"),
    ("admitted", 60, "admitted"),
    ("in_bed", 70, "placed"),
    ("moved", 80, "transferred"),
    ("(discharged)", 90, "discharged"),
    ("discharge_undone", 91, "discharge_undone"),
    ("discharged", 99, "discharged"),
]
