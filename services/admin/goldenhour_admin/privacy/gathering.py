"""Collects every file of a patient's export, and says what it could not get."""

import hashlib
from datetime import UTC, datetime
from typing import Literal
from uuid import UUID

from goldenhour_admin.privacy.asking import OWNERS, Inquiry
from goldenhour_chassis.errors import NotFound, TooLarge
from goldenhour_contracts.base import Message
from goldenhour_contracts.disclosure import (
    DiscloseAdt,
    Disclosed,
    DiscloseDocuments,
    DiscloseRecord,
    FoundRecord,
    Withheld,
    keys_of,
)
from goldenhour_contracts.privacy import RecordRef

MOST_BYTES = 200_000_000
"""An export is built in memory, so that no patient's data is left on a disk."""


class ManifestFile(Message):
    path: str
    size: int
    sha256: str


class Manifest(Message):
    format: Literal["goldenhour-patient-export-1"] = "goldenhour-patient-export-1"
    site: str
    made_at: datetime
    complete: bool
    unanswered: list[str]
    missing: list[str]
    """Files and folders that should be here."""
    withheld: list[Withheld]
    records: list[FoundRecord]
    files: list[ManifestFile]


def folder_of(record: RecordRef) -> str:
    return f"{record.kind}-{record.key}/"


class Gathering:
    def __init__(self, inquiry: Inquiry, site: str) -> None:
        self._inquiry, self._site, self._size = inquiry, site, 0
        self.files: dict[str, bytes] = {}
        self.missing: list[str] = []
        self.withheld: list[Withheld] = []

    def _keep(self, folder: str, disclosed: Disclosed) -> None:
        self.files |= {folder + file.path: file.content for file in disclosed.files}
        self.withheld += disclosed.withheld
        self._size += sum(len(file.content) for file in disclosed.files)
        if self._size > MOST_BYTES:
            raise TooLarge("export-too-large", "These records take over 200 MB. Export fewer at a time.")

    async def fetch(self, records: list[RecordRef], *, with_void_cards: bool) -> None:
        registrations: list[UUID] = []
        for place, record in enumerate(records):
            question = DiscloseRecord(site=self._site, record=record, among=records, with_void_cards=with_void_cards)
            disclosed = await self._inquiry.ask(OWNERS[record.kind], question, Disclosed)
            if disclosed is None:
                self.missing.append(folder_of(record))
            elif not disclosed.files:
                detail = f"This site has no {record.kind} {record.key}. It may have been erased."
                raise NotFound("patient-record-unknown", detail, field=f"records.{place}")
            else:
                self._keep(folder_of(record), disclosed)
                await self._fetch_documents(folder_of(record), disclosed)
                registrations += disclosed.registrations
        if (stays := keys_of(records, "stay")) or registrations:
            about = DiscloseAdt(site=self._site, stays=stays, registrations=registrations)
            if messages := await self._inquiry.ask("bed-status", about, Disclosed):
                self._keep("adt/", messages)
            else:
                self.missing.append("adt/")

    async def _fetch_documents(self, folder: str, visit: Disclosed) -> None:
        for card in visit.printed:
            documents = await self._inquiry.ask("pdf-render", DiscloseDocuments(site=self._site, of=card), Disclosed)
            if documents and documents.files:
                self._keep(folder, documents)
            else:
                self.missing.append(f"{folder}card-{card.card_id}/revision-{card.revision}.pdf")

    def manifest(self, described: list[FoundRecord], unanswered: list[str]) -> Manifest:
        """A link to a record that was not ticked, and a name that was withheld, are left out here too."""
        ticked, nameless = {it.key for it in described}, {it.id for it in self.withheld}
        nobody: dict[str, object] = {"name": "", "birth_date": None, "national_id": "", "phones": []}
        records = [
            record.model_copy(
                update={"links": [link for link in record.links if link.key in ticked]}
                | (nobody if str(record.key) in nameless else {})
            )
            for record in sorted(described, key=lambda it: it.at)
        ]
        return Manifest(
            site=self._site,
            made_at=datetime.now(UTC),
            complete=not (unanswered or self.missing),
            unanswered=unanswered,
            missing=self.missing,
            withheld=list(dict.fromkeys(self.withheld)),
            records=records,
            files=[
                ManifestFile(path=path, size=len(content), sha256=hashlib.sha256(content).hexdigest())
                for path, content in self.files.items()
            ],
        )
