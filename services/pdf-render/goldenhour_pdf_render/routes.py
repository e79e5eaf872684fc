"""HTTP in: a card revision's documents."""

from typing import Annotated, Any
from uuid import UUID

from fastapi import Depends, Path, Response

from goldenhour_chassis import api, audit
from goldenhour_chassis.access import Caller
from goldenhour_chassis.errors import NotFound
from goldenhour_contracts.documents import DocumentKind
from goldenhour_pdf_render import store
from goldenhour_pdf_render.workers import Workers

router = api.router("pdf-render", "/api/documents")

Reader = Annotated[Caller, Depends(api.Guard("cards:read"))]
Revision = Annotated[int, Path(ge=1, lt=2**31)]

_FORMATS = {"pdf": ("application/pdf", "card-{}.pdf"), "ecg": ("image/png", "ecg-{}.png")}


def _answers_with(kind: DocumentKind) -> dict[int | str, dict[str, Any]]:
    return {200: {"content": {_FORMATS[kind][0]: {"schema": {"type": "string", "format": "binary"}}}}}


@router.get(
    "/{site}/cards/{card_id}/revisions/{revision}/card.pdf", response_class=Response, responses=_answers_with("pdf")
)
async def get_card_pdf(site: str, card_id: UUID, revision: Revision, _: Reader, here: api.Here) -> Response:
    """The printable card. 404 `not-rendered-yet` until it is ready."""
    return await _serve(here, site, card_id, revision, "pdf")


@router.get(
    "/{site}/cards/{card_id}/revisions/{revision}/ecg.png", response_class=Response, responses=_answers_with("ecg")
)
async def get_ecg_png(site: str, card_id: UUID, revision: Revision, _: Reader, here: api.Here) -> Response:
    """The ECG strip. 404 `not-rendered-yet` until it is ready, and `no-ecg` when the revision has none."""
    return await _serve(here, site, card_id, revision, "ecg")


async def _serve(here: api.Here, site: str, card_id: UUID, revision: int, kind: DocumentKind) -> Response:
    content = await store.document(here.db, site, card_id, revision, kind)
    if content is None:
        await store.await_job(here.db, site, card_id, revision)
        here.get(Workers).wake()
        # This service cannot tell a card that does not exist from one whose event is still on its way.
        raise NotFound("not-rendered-yet", "This revision has no documents yet.", headers={"Retry-After": "1"})
    if not content:
        raise NotFound("no-ecg", "This revision has no ECG strip.")
    audit.touch(await store.visit_of(here.db, site, card_id))
    media_type, name = _FORMATS[kind]
    disposition = f'inline; filename="{name.format(f"{card_id}-r{revision}")}"'
    return Response(content, media_type=media_type, headers={"Content-Disposition": disposition})
