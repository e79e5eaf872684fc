"""Wards, beds and stays, and the hospital's ADT feed."""

from pathlib import Path

from goldenhour_bed_status import disclosing
from goldenhour_bed_status.adt import routes as adt
from goldenhour_bed_status.adt.wiring import set_up_feed
from goldenhour_bed_status.board import routes as board
from goldenhour_bed_status.erasing import StayEraser
from goldenhour_bed_status.examinations import routes as examinations
from goldenhour_bed_status.stays import routes as stays
from goldenhour_bed_status.trail import stay_steps
from goldenhour_bed_status.visits import following
from goldenhour_bed_status.visits import routes as visits
from goldenhour_bed_status.wards import routes as wards
from goldenhour_chassis.erasure import take_part
from goldenhour_chassis.service import Runtime, Service

NAME = "bed-status"


def set_up(runtime: Runtime) -> None:
    take_part(runtime, StayEraser(runtime))
    disclosing.set_up(runtime)
    runtime.step_finders.append(stay_steps)
    following.set_up(runtime)
    board.set_up(runtime)
    set_up_feed(runtime)


SERVICE = Service(
    NAME,
    set_up,
    routers=[wards.routes, stays.routes, examinations.routes, visits.routes, board.routes, adt.routes],
    migrations={NAME: Path(__file__).with_name("migrations")},
)
