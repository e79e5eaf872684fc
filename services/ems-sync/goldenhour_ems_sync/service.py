"""Reports dispatch's records to the central EMS database."""

from functools import partial
from pathlib import Path

from goldenhour_chassis.courier.courier import COURIER_MIGRATIONS, Courier
from goldenhour_chassis.courier.routes import delivery_routes
from goldenhour_chassis.erasure import take_part
from goldenhour_chassis.service import Runtime, Service
from goldenhour_ems_sync.erasing import ReportEraser
from goldenhour_ems_sync.queueing import Queueing
from goldenhour_ems_sync.routes import may_read_words, routes
from goldenhour_ems_sync.sending.channel import CentralChannel

NAME = "ems-sync"
MOST_REQUESTS = 10
"""Of one attempt: sign-ins, a probe, a card's `POST`, two stages and its crew's status. Each has a whole time-out."""


def set_up(runtime: Runtime) -> None:
    take_part(runtime, ReportEraser())
    courier = Courier(runtime, partial(CentralChannel, runtime.db), steps=MOST_REQUESTS)
    Queueing(courier.ledger).listen(runtime.inbox)


SERVICE = Service(
    NAME,
    set_up,
    routers=[routes, delivery_routes(NAME, may_read_words)],
    migrations={**COURIER_MIGRATIONS, NAME: Path(__file__).with_name("migrations")},
)
