"""Joins subscriptions to the running service."""

from functools import partial

from goldenhour_admin.subscriptions.credentials import verdict
from goldenhour_admin.subscriptions.feeder import Feeder
from goldenhour_chassis.export_stream import ExportStream
from goldenhour_chassis.nats_jwt import CALLOUT, CALLOUT_REPLIES, Issuer
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.cards import CardSaved


def set_up_subscriptions(runtime: Runtime) -> None:
    feeder = Feeder(runtime.db, runtime.provide(ExportStream(runtime.bus, runtime.config.nats_replicas)))
    runtime.inbox.on(CardSaved, feeder.card_saved, unhurried=True)
    runtime.work("feed subscribers", feeder.step)
    if key := runtime.config.nats_issuer_key.get_secret_value():
        runtime.bus.answer_server(CALLOUT, CALLOUT_REPLIES, partial(verdict, runtime.db, Issuer(key)))
