"""Gives a card revision's documents for the export of a patient's data."""

from functools import partial

from goldenhour_chassis import disclosure
from goldenhour_chassis.database import Queries
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.disclosure import Disclosed, DisclosedFile, DiscloseDocuments
from goldenhour_pdf_render import store
from goldenhour_pdf_render.workers import Workers


async def _documents(runtime: Runtime, db: Queries, asked: DiscloseDocuments) -> Disclosed:
    card_id, revision = asked.of.card_id, asked.of.revision
    row = await db.fetchrow(
        "select pdf, ecg from documents where (site_id, card_id, revision) = ($1, $2, $3)",
        *(asked.site, card_id, revision),
    )
    if row is None:
        await store.await_job(db, asked.site, card_id, revision)
        runtime.get(Workers).wake()
    documents = {".pdf": row["pdf"], "-ecg.png": row["ecg"]} if row else {}
    stem = f"card-{card_id}/revision-{revision}"
    return Disclosed(files=[DisclosedFile(path=stem + end, content=it) for end, it in documents.items() if it])


def set_up(runtime: Runtime) -> None:
    disclosure.vouch_for_trail(runtime)
    disclosure.answer(runtime, DiscloseDocuments, partial(_documents, runtime))
