"""Sends every card revision to the site's data warehouses."""

from functools import partial
from pathlib import Path

from goldenhour_chassis.courier.cards import JsonCardChannel, export_cards
from goldenhour_chassis.courier.channel import Channel
from goldenhour_chassis.courier.courier import COURIER_MIGRATIONS, Courier
from goldenhour_chassis.courier.erasing import CardEraser
from goldenhour_chassis.courier.routes import delivery_routes
from goldenhour_chassis.database import Queries
from goldenhour_chassis.erasure import take_part
from goldenhour_chassis.service import Runtime, Service
from goldenhour_contracts.destinations import Destination, WarehouseDestination
from goldenhour_warehouse_exporter.pseudonymised import PseudonymisedChannel

NAME = "warehouse-exporter"
MIGRATIONS = {**COURIER_MIGRATIONS, NAME: Path(__file__).with_name("migrations")}


def open_channel(db: Queries, destination: Destination) -> Channel:
    assert isinstance(destination, WarehouseDestination)
    return PseudonymisedChannel(destination, db) if destination.pseudonymise else JsonCardChannel(destination)


def set_up(runtime: Runtime) -> None:
    take_part(runtime, CardEraser())
    export_cards(runtime, Courier(runtime, partial(open_channel, runtime.db)).ledger)


SERVICE = Service(NAME, set_up, routers=[delivery_routes(NAME)], migrations=MIGRATIONS, unhurried_events=True)
