"""Indexes the visits that were stored before there was a search."""

import asyncio

from goldenhour_chassis.service import Runtime
from goldenhour_triage import search_store, search_terms, store


async def index_older_visits(runtime: Runtime) -> None:
    while batch := await search_store.not_indexed(runtime.db, 100):
        for site, key in batch:
            async with runtime.db.transaction() as tx:
                await tx.execute("select from visits where (site, key) = ($1, $2) for update", site, key)
                visit = await store.visit(tx, site, key)
                assert visit is not None
                cards = [known.card for known in await store.cards_of_visit(tx, site, key)]
                terms = search_terms.of_visit(site, cards, visit.patient, visit.registration)
                search_store.index(tx, site, key, terms)
    # Nothing adds to this backlog, so it rests until the service stops.
    await asyncio.Event().wait()
