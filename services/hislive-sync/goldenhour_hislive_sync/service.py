"""Reports stays and beds to the HIS Live gateway."""

from functools import partial
from pathlib import Path

from goldenhour_chassis.courier.courier import COURIER_MIGRATIONS, Courier
from goldenhour_chassis.courier.routes import delivery_routes
from goldenhour_chassis.erasure import take_part
from goldenhour_chassis.service import Runtime, Service
from goldenhour_hislive_sync.codes.routes import routes as code_routes
from goldenhour_hislive_sync.erasing import ReportEraser
from goldenhour_hislive_sync.queueing import Queueing
from goldenhour_hislive_sync.routes import may_read_words, routes
from goldenhour_hislive_sync.sending.channel import GatewayChannel

NAME = "hislive-sync"
MOST_REQUESTS = 8
"""Of one attempt: an item and its correction, each sent again after a renewal that may take both grants."""


def set_up(runtime: Runtime) -> None:
    courier = Courier(runtime, partial(GatewayChannel, runtime), steps=MOST_REQUESTS)
    Queueing(courier.ledger).listen(runtime.inbox)
    take_part(runtime, ReportEraser(courier.ledger))


SERVICE = Service(
    NAME,
    set_up,
    routers=[routes, code_routes, delivery_routes(NAME, may_read_words)],
    migrations={**COURIER_MIGRATIONS, NAME: Path(__file__).with_name("migrations")},
)
