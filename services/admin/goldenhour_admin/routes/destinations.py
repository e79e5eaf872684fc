"""Destinations. Their secrets go in and never come out."""

import asyncio

from fastapi import Response
from pydantic import RootModel

from goldenhour_admin import destination_secrets, publishing
from goldenhour_admin.routes.parameters import Admin, Name
from goldenhour_chassis import api, settings
from goldenhour_chassis.database import Queries
from goldenhour_chassis.errors import Invalid, NotFound
from goldenhour_chassis.sealing import Seal
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import Message
from goldenhour_contracts.destinations import SECRET_FIELDS, CardDestination, Destination, StandardDestination
from goldenhour_contracts.settings import DestinationChanged, Restored

routes = api.router("admin", "/api/admin")

_NO_SECRETS = {"settings": set(SECRET_FIELDS)}


class DestinationBody(RootModel[Destination]):
    """A secret that is left out stays as it was; an empty one is removed."""


class ListedDestination(Message):
    name: str
    settings: Destination


class SavedDestination(ListedDestination, publishing.Confirmation):
    pass


class Destinations(Message):
    destinations: list[ListedDestination]


class PausedByRestore(Message):
    destinations: dict[str, Restored]
    """By name."""


async def _existing(db: Queries, site: str, name: str) -> Destination:
    event = await settings.one(db, DestinationChanged, site, name)
    if event is None or event.value is None:
        raise NotFound("destination-unknown", "There is no such destination.")
    return event.value


def _same_deliveries(was: Destination, now: Destination) -> bool:
    """Whether what waits for `was` can go to `now`, as when a hospital moves from CSV to REST."""
    take_cards = all(isinstance(each, CardDestination | StandardDestination) for each in (was, now))
    return was.kind == now.kind or (was.service == now.service and take_cards)


async def confirm_destination(here: Runtime, response: Response, destination: Destination) -> list[str]:
    behind = await publishing.confirm(here, response, [destination.service])
    if behind:
        # Records carry the settings that their source knew, so they will wait for the exporter to catch up.
        await here.relay.confirm(set(publishing.EVERY_SERVICE) - set(behind), 1)
    return behind


@routes.get("/sites/{site}/destinations", response_model_exclude={"destinations": {"__all__": _NO_SECRETS}})
async def list_destinations(site: str, _: Admin, here: api.Here) -> Destinations:
    events = await settings.every(here.db, DestinationChanged, site)
    return Destinations(destinations=[ListedDestination(name=e.name, settings=e.value) for e in events if e.value])


@routes.get("/sites/{site}/restored")
async def list_paused_by_restore(site: str, _: Admin, here: api.Here) -> PausedByRestore:
    """The destinations that a restore from a backup has paused. Saving one with `paused` false resumes it."""
    events = await settings.every(here.db, DestinationChanged, site)
    return PausedByRestore(destinations={e.name: e.restored for e in events if e.value and e.restored})


@routes.get("/sites/{site}/destinations/{name}", response_model_exclude=set(SECRET_FIELDS))
async def read_destination(site: str, name: Name, _: Admin, here: api.Here) -> Destination:
    """The answer can be changed and sent back."""
    return await _existing(here.db, site, name)


@routes.put("/sites/{site}/destinations/{name}", responses=publishing.NOT_CONFIRMED, response_model_exclude=_NO_SECRETS)
async def save_destination(
    site: str, name: Name, body: DestinationBody, _: Admin, here: api.Here, response: Response
) -> SavedDestination:
    """It gets every record saved from now on. Deliveries that were waiting for it are tried at once."""
    seal = here.get(Seal)
    async with here.db.transaction() as tx:
        await publishing.lock(tx, site)
        before = await settings.one(tx, DestinationChanged, site, name)
        was = before.value if before else None
        if was and not _same_deliveries(was, body.root):
            detail = f"It is a `{was.kind}` destination. Remove it first, or choose another name."
            raise Invalid("kind-changed", detail, field="kind")
        public, sealed = await asyncio.to_thread(destination_secrets.check_and_seal, body.root, before, seal)
        await publishing.publish(tx, site, DestinationChanged(name=name, value=public, sealed_secrets=sealed))
    return SavedDestination(name=name, settings=public, behind=await confirm_destination(here, response, public))


@routes.delete("/sites/{site}/destinations/{name}", responses=publishing.NOT_CONFIRMED)
async def remove_destination(
    site: str, name: Name, _: Admin, here: api.Here, response: Response
) -> publishing.Confirmation:
    """Its open deliveries are dismissed. To stop sending and keep them, set `paused` instead."""
    async with here.db.transaction() as tx:
        await publishing.lock(tx, site)
        was = await _existing(tx, site, name)
        await publishing.publish(tx, site, DestinationChanged(name=name, value=None))
    return publishing.Confirmation(behind=await confirm_destination(here, response, was))
