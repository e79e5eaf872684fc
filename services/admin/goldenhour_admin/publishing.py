"""Stores a setting with its event, and waits for the services that it affects."""

import asyncio
from collections.abc import Iterable, Mapping

from fastapi import Response
from pydantic import Field

from goldenhour_admin import history
from goldenhour_admin.changes import Change, SecretChange
from goldenhour_chassis import settings
from goldenhour_chassis.bus import NoAnswer
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import Message
from goldenhour_contracts.flow import consumers_of
from goldenhour_contracts.settings import DestinationChanged, ReloadMonitors, SettingChanged

CONFIRM_SECONDS = 4
EVERY_SERVICE = consumers_of("admin")


class Confirmation(Message):
    behind: list[str] = Field(default_factory=list)
    """With 202, the services that have not confirmed the change yet. They apply it when they are back."""


NOT_CONFIRMED: dict[int | str, dict[str, object]] = {202: {"description": "Saved; `behind` names who lacks it yet."}}


async def lock(tx: Transaction, site: str) -> None:
    """A site's settings change one at a time, so that a change may depend on what it has read."""
    await tx.execute("select pg_advisory_xact_lock(hashtext('goldenhour settings ' || $1))", site)


def _still_restored(before: DestinationChanged, event: DestinationChanged) -> DestinationChanged:
    """Only resuming or removing a destination ends what a restore has said of it."""
    stays = before.value and event.value and event.value.paused and not event.restored
    return event.model_copy(update={"restored": before.restored}) if stays else event


async def publish(
    tx: Transaction, site: str, event: SettingChanged, secrets: Mapping[str, SecretChange] | None = None
) -> Change | None:
    """Gives what it put in the history. `secrets` names changed ones that the event does not carry."""
    before = await settings.one(tx, type(event), site, event.name)
    if isinstance(event, DestinationChanged) and isinstance(before, DestinationChanged):
        event = _still_restored(before, event)
    if change := await history.change_of(tx, site, before, event, secrets or {}):
        await history.record(tx, site, change)
    await tx.execute(
        """insert into settings (type, site, name, version, event) values ($1, $2, $3, nextval('setting_versions'), $4)
           on conflict (type, site, name) do update set version = excluded.version, event = excluded.event""",
        *(event.type_name(), site, event.name, event.model_dump_json()),
    )
    tx.publish(site, event)
    return change


async def confirm(
    here: Runtime,
    response: Response,
    affected: Iterable[str] = EVERY_SERVICE,
    *,
    monitors: bool = False,
    reader: str = "",
) -> list[str]:
    """Returns the services that are behind, and makes the answer 202 if there are any."""

    async def monitor_reader() -> list[str]:
        try:
            if monitors:
                await here.bus.ask(
                    ReloadMonitors.subject, ReloadMonitors(reader=reader), Message, timeout=CONFIRM_SECONDS
                )
        except NoAnswer:
            return ["monitor-reader"]
        return []

    stored, live = await asyncio.gather(here.relay.confirm(affected, CONFIRM_SECONDS), monitor_reader())
    if stored or live:
        response.status_code = 202
    return stored + live
