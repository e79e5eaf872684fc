"""Visits and their triage cards."""

from functools import partial
from pathlib import Path

from goldenhour_chassis.erasure import take_part
from goldenhour_chassis.service import Runtime, Service
from goldenhour_contracts.admissions import PatientRegistered
from goldenhour_contracts.runs import PatientOffered, PatientWithdrawn
from goldenhour_triage import disclosing
from goldenhour_triage.ambulances import store as offers
from goldenhour_triage.erasing import VisitEraser
from goldenhour_triage.hospital.linking import Linker
from goldenhour_triage.routes import (
    advice,
    ambulances,
    board,
    cards,
    dashboard,
    hospital,
    monitors,
    room,
    search,
    signals,
    surge,
    visits,
    voids,
)
from goldenhour_triage.search_backlog import index_older_visits
from goldenhour_triage.steps import card_steps


def set_up(runtime: Runtime) -> None:
    take_part(runtime, VisitEraser())
    disclosing.set_up(runtime)
    linker = runtime.provide(Linker(runtime.db))
    runtime.inbox.on(PatientRegistered, linker.registered)
    runtime.work("link registrations", linker.link_next)
    runtime.inbox.on(PatientOffered, offers.offered)
    runtime.inbox.on(PatientWithdrawn, offers.withdrawn)
    runtime.work("drop expired offers", partial(offers.tidy, runtime.db))
    runtime.step_finders.append(card_steps)
    runtime.work("index older visits", partial(index_older_visits, runtime))


SERVICE = Service(
    "triage",
    set_up,
    routers=[
        advice.routes,
        ambulances.routes,
        dashboard.routes,
        cards.routes,
        search.routes,
        signals.routes,
        voids.routes,
        visits.routes,
        hospital.routes,
        monitors.routes,
        room.routes,
        board.routes,
        surge.routes,
    ],
    migrations={"triage": Path(__file__).with_name("migrations")},
)
