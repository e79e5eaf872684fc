"""The entry point of `pdf-render`."""

from functools import partial
from pathlib import Path

from goldenhour_chassis import settings
from goldenhour_chassis.card_documents import TakesCards, documents_wanted
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.erasure import take_part
from goldenhour_chassis.service import Runtime, Service
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.cards import Card, CardSaved
from goldenhour_contracts.settings import DestinationChanged, Site
from goldenhour_pdf_render import disclosing, jobs, routes, store
from goldenhour_pdf_render.erasing import DocumentEraser
from goldenhour_pdf_render.steps import render_steps
from goldenhour_pdf_render.workers import Render, Workers


def _render(card: Card, site: Site, layout: jobs.Layout) -> jobs.Documents:
    # typst, Pillow and the fonts load with the first card, and in its thread.
    from goldenhour_pdf_render.rendering import render

    return render(card, site, layout)


def _takes_documents(destination: DestinationChanged, *, has_ecg: bool = True) -> bool:
    return isinstance(destination.value, TakesCards) and bool(documents_wanted(destination.value, has_ecg=has_ecg))


def set_up(runtime: Runtime, render: Render = _render) -> None:
    take_part(runtime, DocumentEraser())
    disclosing.set_up(runtime)
    workers = runtime.provide(Workers(runtime, render))

    async def queue_card(tx: Transaction, envelope: Envelope, event: CardSaved) -> None:
        site = await settings.site(tx, envelope.site)
        destinations = await settings.every(tx, DestinationChanged, envelope.site)
        awaited = any(_takes_documents(each, has_ecg=event.card.ecg is not None) for each in destinations)
        store.add_job(tx, envelope, event.card, site, slow=jobs.is_slow(event.card), awaited=awaited)
        tx.after_commit(partial(workers.card_came, awaited=awaited))

    async def destination_changed(tx: Transaction, envelope: Envelope, event: DestinationChanged) -> None:
        if _takes_documents(event):
            await store.await_jobs_of(tx, envelope.site)
            tx.after_commit(workers.wake)

    runtime.inbox.on(DestinationChanged, destination_changed)
    runtime.inbox.on(CardSaved, queue_card)
    runtime.work("render ordinary cards", partial(workers.work, slow_too=False))
    runtime.work("render any card", partial(workers.work, slow_too=True))
    runtime.on_scrape(workers.measure)
    runtime.on_stop(workers.finish)
    runtime.step_finders.append(render_steps)


SERVICE = Service(
    name="pdf-render",
    set_up=set_up,
    routers=[routes.router],
    migrations={"pdf-render": Path(__file__).with_name("migrations")},
)
