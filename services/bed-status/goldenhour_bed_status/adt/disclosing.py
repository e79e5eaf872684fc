"""The stored ADT messages about one patient, for the export of her data."""

from typing import NamedTuple
from zoneinfo import ZoneInfo

from goldenhour_bed_status.adt.arrivals import subject_of
from goldenhour_chassis import settings
from goldenhour_chassis.database import Queries
from goldenhour_contracts.disclosure import DiscloseAdt, Disclosed, DisclosedFile, Withheld
from goldenhour_contracts.settings import AdtFeed
from goldenhour_formats import folding
from goldenhour_formats.hl7 import adt
from goldenhour_formats.hl7.message import NotHl7, read_message


class _Id(NamedTuple):
    value: str
    issuer: str

    @classmethod
    def of(cls, patient: adt.PatientId) -> "_Id":
        return cls(*map(folding.key, patient))

    def among(self, ids: "set[_Id]") -> bool:
        """An id without an issuer may be any issuer's."""
        return any(self.value == it.value and len({self.issuer, it.issuer} - {""}) < 2 for it in ids)


async def messages_about(db: Queries, asked: DiscloseAdt) -> Disclosed:
    """All under her id at the hospital, and under the ids that were merged into it."""
    site = await settings.site(db, asked.site)
    feed = site.adt_feed or AdtFeed(port=2575)
    rows = await db.fetch(
        """select hospital_id_key, issuer_key from admissions where site = $1 and id = any($2)
           union select hospital_id_key, issuer_key from adt_visits where site = $1 and key = any($3)""",
        *(asked.site, asked.stays, asked.registrations),
    )
    ids = {_Id(*row) for row in rows if row[0]}
    looked_for: set[_Id] = set()
    own: dict[int, bytes] = {}
    mixed: set[int] = set()
    while news := ids - looked_for:
        looked_for |= news
        for number, data, state in await db.fetch(
            "select number, data, state from adt_messages where site = $1 and subjects && $2",
            *(asked.site, [subject_of(it.value) for it in news]),
        ):
            try:
                message = read_message(data, feed.encoding)
            except NotHl7:  # The site's encoding has changed since.
                mixed.add(number)
                continue
            event = adt.read_adt(message, ZoneInfo(site.timezone), feed)
            merges = [(_Id.of(merge.survivor.id), _Id.of(merge.absorbed)) for merge in event.merges]
            merged = state in ("applied", "skipped")
            ids |= {absorbed for survivor, absorbed in merges if merged and survivor.among(ids)}
            named = [*(it for pair in merges for it in pair), *([_Id.of(event.person.id)] if event.person else [])]
            hers = [it.among(ids) for it in named]
            if all(hers) and hers and sum(segment[0] == "PID" for segment in message.segments) == 1:
                own[number] = data
            elif any(hers):
                mixed.add(number)
    return Disclosed(
        files=[DisclosedFile(path=f"{number}.hl7", content=own[number]) for number in sorted(own)],
        withheld=[Withheld(what="adt-message", id=str(number)) for number in sorted(mixed - own.keys())],
    )
