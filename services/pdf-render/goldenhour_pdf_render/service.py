"""The entry point of `pdf-render`."""

from functools import partial
from pathlib import Path

from goldenhour_chassis import settings
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.erasure import take_part
from goldenhour_chassis.service import Runtime, Service
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.cards import Card, CardSaved
from goldenhour_contracts.settings import Site
from goldenhour_pdf_render import disclosing, jobs, routes, store
from goldenhour_pdf_render.erasing import DocumentEraser
from goldenhour_pdf_render.steps import render_steps
from goldenhour_pdf_render.workers import Render, Workers


def _render(card: Card, site: Site, layout: jobs.Layout) -> jobs.Documents:
    # typst, Pillow and the fonts load with the first card, and in its thread.
    from goldenhour_pdf_render.rendering import render

    return render(card, site, layout)


def set_up(runtime: Runtime, render: Render = _render) -> None:
    take_part(runtime, DocumentEraser())
    disclosing.set_up(runtime)
    workers = Workers(runtime, render)

    async def queue_card(tx: Transaction, envelope: Envelope, event: CardSaved) -> None:
        site = await settings.site(tx, envelope.site)
        await store.add_job(tx, envelope, event.card, site, slow=jobs.is_slow(event.card))
        tx.after_commit(workers.wake)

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
