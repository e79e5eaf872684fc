"""A region's hospitals, runs and positions, and advice on where to take a patient."""

from pathlib import Path

from goldenhour_chassis.erasure import take_part
from goldenhour_chassis.service import Runtime, Service
from goldenhour_hospital_finder import disclosing
from goldenhour_hospital_finder.advice import routes as advice_routes
from goldenhour_hospital_finder.advice.present import Present
from goldenhour_hospital_finder.advice.travel import Roads
from goldenhour_hospital_finder.devices import routes as device_routes
from goldenhour_hospital_finder.emoc import routes as emoc_routes
from goldenhour_hospital_finder.erasing import RunEraser
from goldenhour_hospital_finder.hospitals import import_routes
from goldenhour_hospital_finder.hospitals import routes as hospital_routes
from goldenhour_hospital_finder.hospitals.counting import Counter
from goldenhour_hospital_finder.journeys import keeping
from goldenhour_hospital_finder.journeys import routes as journey_routes
from goldenhour_hospital_finder.metrics import set_up_metrics
from goldenhour_hospital_finder.positions import routes as position_routes
from goldenhour_hospital_finder.positions.recorder import Recorder
from goldenhour_hospital_finder.region_map import routes as map_routes
from goldenhour_hospital_finder.runs import from_dispatch, inbound_routes, upkeep
from goldenhour_hospital_finder.runs import routes as run_routes

NAME = "hospital-finder"


def set_up(runtime: Runtime) -> None:
    take_part(runtime, RunEraser())
    disclosing.set_up(runtime)
    Counter(runtime)
    run_routes.set_up(runtime)
    inbound_routes.set_up(runtime)
    from_dispatch.set_up(runtime)
    upkeep.set_up(runtime)
    keeping.set_up(runtime)
    set_up_metrics(runtime)
    runtime.provide(Present(runtime.db))
    runtime.provide(Recorder(runtime.db))
    runtime.on_stop(runtime.provide(Roads()).close)


SERVICE = Service(
    NAME,
    set_up,
    routers=[
        hospital_routes.routes,
        import_routes.routes,
        advice_routes.routes,
        run_routes.routes,
        inbound_routes.routes,
        journey_routes.routes,
        position_routes.routes,
        device_routes.routes,
        map_routes.routes,
        emoc_routes.routes,
    ],
    migrations={NAME: Path(__file__).with_name("migrations")},
)
