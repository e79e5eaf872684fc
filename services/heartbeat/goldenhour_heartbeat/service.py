"""Each site's beat to the central EMS database, and the calls that its replies hand over."""

from pathlib import Path

from goldenhour_chassis.erasure import take_part
from goldenhour_chassis.service import Runtime, Service
from goldenhour_heartbeat import links
from goldenhour_heartbeat.erasing import ReplyEraser
from goldenhour_heartbeat.schedule import PERIOD_SECONDS
from goldenhour_heartbeat.sender import Sender

NAME = "heartbeat"


def beating_every(period: float) -> Service:
    def set_up(runtime: Runtime) -> None:
        take_part(runtime, ReplyEraser())
        runtime.provide(Sender(runtime, period))
        links.answer_for_links(runtime)

    return Service(NAME, set_up, routers=[links.routes], migrations={NAME: Path(__file__).with_name("migrations")})


SERVICE = beating_every(PERIOD_SECONDS)
