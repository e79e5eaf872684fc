"""Sends every card revision to the site's hospital systems, and each visit's level to its queue system."""

from functools import partial

from goldenhour_chassis.courier.cards import JsonCardChannel, export_cards
from goldenhour_chassis.courier.channel import Channel
from goldenhour_chassis.courier.courier import COURIER_MIGRATIONS, Courier
from goldenhour_chassis.courier.erasing import CardEraser
from goldenhour_chassis.courier.routes import delivery_routes
from goldenhour_chassis.erasure import take_part
from goldenhour_chassis.service import Runtime, Service
from goldenhour_contracts.destinations import (
    Destination,
    FhirDestination,
    FileDestination,
    Hl7Destination,
    QueueDestination,
    RestDestination,
    SoapDestination,
)
from goldenhour_his_exporter.card_past import CardPast
from goldenhour_his_exporter.channels.fhir import FhirChannel
from goldenhour_his_exporter.channels.files import FileChannel
from goldenhour_his_exporter.channels.hl7v2 import Hl7Channel
from goldenhour_his_exporter.channels.queue import QueueChannel, export_levels
from goldenhour_his_exporter.channels.soap import SoapChannel

NAME = "his-exporter"


def open_channel(destination: Destination) -> Channel:
    match destination:
        case FileDestination():
            return FileChannel(destination)
        case SoapDestination():
            return SoapChannel(destination)
        case RestDestination():
            return JsonCardChannel(destination)
        case QueueDestination():
            return QueueChannel(destination)
    raise TypeError(f"{NAME} has no channel for {destination.kind}")


def _open_with_past(past: CardPast, destination: Destination) -> Channel:
    """The standards tell a correction from a first report, so their channels read the ledger."""
    match destination:
        case Hl7Destination():
            return Hl7Channel(destination, past)
        case FhirDestination():
            return FhirChannel(destination, past)
    return open_channel(destination)


def set_up(runtime: Runtime) -> None:
    take_part(runtime, CardEraser())
    ledger = Courier(runtime, partial(_open_with_past, CardPast(runtime.db))).ledger
    export_cards(runtime, ledger)
    export_levels(runtime, ledger)


SERVICE = Service(NAME, set_up, routers=[delivery_routes(NAME)], migrations=COURIER_MIGRATIONS, unhurried_events=True)
