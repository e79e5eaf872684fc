"""Sites, destinations, monitors, users and tokens."""

from pathlib import Path

from goldenhour_admin.alerts.watch import Watch
from goldenhour_admin.audit_store import keep_trail
from goldenhour_admin.monitor_list import all_monitors
from goldenhour_admin.passwords import Passwords
from goldenhour_admin.privacy import access_routes
from goldenhour_admin.privacy.finishing import Finisher
from goldenhour_admin.privacy.retention import Retention
from goldenhour_admin.routes import (
    alerts,
    audit,
    connection_tests,
    destination_form,
    destinations,
    devices,
    erasure,
    history,
    monitors,
    pins,
    second_factor,
    sessions,
    settings_file,
    setup,
    sign_in_settings,
    single_sign_on,
    sites,
    subscriptions,
    tokens,
    users,
)
from goldenhour_admin.subscriptions.wiring import set_up_subscriptions
from goldenhour_chassis.sealing import Seal
from goldenhour_chassis.service import Runtime, Service
from goldenhour_chassis.tokens import key_bytes
from goldenhour_contracts.settings import ListMonitors, MonitorList


def set_up(runtime: Runtime) -> None:
    key_bytes(runtime.config.signing_key.get_secret_value(), "signing_key")
    runtime.provide(Seal(runtime.config))
    runtime.provide(Passwords(runtime.db))
    keep_trail(runtime)
    set_up_subscriptions(runtime)
    Finisher(runtime)
    Retention(runtime)
    Watch(runtime)

    async def list_monitors(_: ListMonitors, __: str) -> MonitorList:
        return MonitorList(monitors=await all_monitors(runtime.db))

    runtime.bus.answer(ListMonitors.subject, ListMonitors, list_monitors)


SERVICE = Service(
    "admin",
    set_up,
    routers=[
        module.routes
        for module in (
            sessions,
            pins,
            single_sign_on,
            second_factor,
            sign_in_settings,
            audit,
            access_routes,
            erasure,
            sites,
            destinations,
            destination_form,
            connection_tests,
            monitors,
            users,
            tokens,
            devices,
            subscriptions,
            alerts,
            history,
            settings_file,
            setup,
        )
    ],
    migrations={"admin": Path(__file__).with_name("migrations")},
    keep_latest_events=True,
)
