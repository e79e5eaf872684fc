"""Keeps which linked sites were told of a patient, for a data-protection officer."""

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_contracts.disclosure import ListSendings, Sending, Sendings, keys_of
from goldenhour_contracts.runs import PatientOffered, PatientWithdrawn, Run


def send(tx: Transaction, site: str, run: Run, to_site: str, event: PatientOffered | PatientWithdrawn) -> None:
    tx.publish(to_site, event, journey_id=run.key)
    tx.write(
        """insert into offers_made values ($1, $2, $3, $4, $5, now(), case when $6::boolean then now() end)
           on conflict (site, run_key, to_site) do update
           set withdrawn_at = excluded.withdrawn_at,
               record_id = case when $6 then offers_made.record_id else excluded.record_id end""",
        *(site, run.key, to_site, run.call_id, run.record_id, isinstance(event, PatientWithdrawn)),
    )


async def sendings(db: Queries, asked: ListSendings) -> Sendings:
    """An offer quotes its run's call and medical record."""
    rows = await db.fetch(
        """select * from offers_made where site = $1 and (run_key = any($2) or call_id = any($3) or record_id = any($4))
           order by first_at, run_key, to_site""",
        *(asked.site, *(keys_of(asked.records, kind) for kind in ("run", "call", "medical-record"))),
    )
    return Sendings(
        sendings=[
            Sending(
                records=[it for it in asked.records if it.key in (row["run_key"], row["call_id"], row["record_id"])],
                to="linked-hospital",
                name=row["to_site"],
                what="run",
                state=state,
                at=at,
            )
            for row in rows
            for state, at in (("offered", row["first_at"]), ("withdrawn", row["withdrawn_at"]))
            if at
        ]
    )
