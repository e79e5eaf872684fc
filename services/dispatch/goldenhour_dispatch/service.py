"""Calls, crews, medical records and the registers behind them."""

from pathlib import Path

from goldenhour_chassis.erasure import take_part
from goldenhour_chassis.service import Runtime, Service
from goldenhour_dispatch import disclosing
from goldenhour_dispatch.calls import board_routes, handovers, job_routes, receiving
from goldenhour_dispatch.calls import routes as calls
from goldenhour_dispatch.crews import routes as crews
from goldenhour_dispatch.erasing import CallEraser
from goldenhour_dispatch.maps import routes as maps
from goldenhour_dispatch.medical import routes as medical
from goldenhour_dispatch.registers.import_routes import routes as import_routes
from goldenhour_dispatch.registers.routes import routes as register_routes
from goldenhour_dispatch.reports import routes as reports

NAME = "dispatch"


def set_up(runtime: Runtime) -> None:
    take_part(runtime, CallEraser())
    disclosing.set_up(runtime)
    board_routes.set_up(runtime)
    handovers.set_up(runtime)
    receiving.set_up(runtime)
    maps.set_up(runtime)


SERVICE = Service(
    NAME,
    set_up,
    routers=[
        calls.routes,
        job_routes.routes,
        receiving.routes,
        board_routes.routes,
        crews.routes,
        medical.routes,
        import_routes,
        register_routes,
        maps.routes,
        reports.routes,
    ],
    migrations={NAME: Path(__file__).with_name("migrations")},
)
