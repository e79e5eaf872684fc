"""All of the service's SQL."""

from uuid import UUID

from goldenhour_chassis.database import Queries, Transaction
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.cards import Card
from goldenhour_contracts.documents import DocumentKind
from goldenhour_contracts.settings import Site
from goldenhour_pdf_render.jobs import Documents, Job, Layout


def add_job(tx: Transaction, envelope: Envelope, card: Card, site: Site, *, slow: bool, awaited: bool) -> None:
    tx.write(
        """insert into jobs (site_id, card_id, revision, visit_key, card, site, journey_id, traceparent, slow, awaited,
                             card_number)
           values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) on conflict do nothing""",
        *(envelope.site, card.id, card.revision, card.visit_key, card.model_dump_json(), site.model_dump_json()),
        *(envelope.journey_id, envelope.traceparent, slow, awaited, envelope.number),
    )


async def await_job(db: Queries, site_id: str, card_id: UUID, revision: int) -> None:
    await db.execute(
        """update jobs set awaited = true, backlog = false
           where (site_id, card_id, revision) = ($1, $2, $3) and (backlog or not awaited)""",
        *(site_id, card_id, revision),
    )


async def await_jobs_of(db: Queries, site_id: str) -> None:
    """For a new destination, which gets every card that its exporter has yet to apply. The limit keeps it quick."""
    await db.execute(
        """update jobs set awaited = true, backlog = true
           where id in (select id from jobs where site_id = $1 and not awaited order by id desc limit 50000)""",
        site_id,
    )


async def take_oldest_job(db: Queries, lease_seconds: float, *, slow_too: bool, awaited: bool) -> Job | None:
    which = "awaited" if awaited else "not awaited"
    row = await db.fetchrow(
        f"""update jobs set attempts = attempts + 1, due_at = now() + make_interval(secs => $1)
            where id = (select id from jobs where due_at <= now() and ($2 or not slow) and {which}
                        order by backlog, id limit 1 for update skip locked)
            returning id, site_id, card_id, revision, visit_key, card, site, journey_id, traceparent, attempts,
                      card_number""",
        lease_seconds,
        slow_too,
    )
    return Job(**row) if row else None


async def hold_job(db: Queries, job: Job, seconds: float) -> None:
    """Keeps others from the job for that long, unless one has taken it over. A job held again is a slow one."""
    await db.execute(
        "update jobs set due_at = now() + make_interval(secs => $3), slow = true where (id, attempts) = ($1, $2)",
        job.id,
        job.attempts,
        seconds,
    )


async def give_back_job(db: Queries, job: Job, seconds: float) -> None:
    """Takes back the attempt, unless another worker has the job by now."""
    await db.execute(
        """update jobs set attempts = attempts - 1, due_at = now() + make_interval(secs => $3)
           where (id, attempts) = ($1, $2)""",
        *(job.id, job.attempts, seconds),
    )


async def finish_job(db: Queries, job: Job, layout: Layout, documents: Documents) -> bool:
    """False when the revision already has its documents, which then stay as they are."""
    stored = await db.fetchval(
        """with done as (delete from jobs where id = $1 returning site_id, card_id, revision, visit_key)
           insert into documents (site_id, card_id, revision, visit_key, layout, pdf, ecg)
           select *, $2::text, $3::bytea, $4::bytea from done
           on conflict do nothing returning true""",
        job.id,
        layout,
        documents["pdf"],
        documents.get("ecg"),
    )
    return bool(stored)


async def backlog(db: Queries) -> tuple[int, float]:
    """How many jobs there are, and the age in seconds of the oldest that is awaited or has been tried."""
    (row,) = await db.fetch(
        """select count(*),
                  coalesce(extract(epoch from now() - min(queued_at) filter (where awaited or attempts > 0)), 0)
           from jobs"""
    )
    return row[0], float(row[1])


async def visit_of(db: Queries, site_id: str, card_id: UUID) -> UUID | None:
    key: UUID | None = await db.fetchval(
        "select visit_key from documents where (site_id, card_id) = ($1, $2) limit 1", site_id, card_id
    )
    return key


async def document(db: Queries, site_id: str, card_id: UUID, revision: int, kind: DocumentKind) -> bytes | None:
    """None until the revision is rendered; empty when it has no document of that kind."""
    content: bytes | None = await db.fetchval(
        """select case $4 when 'pdf' then pdf else coalesce(ecg, '') end
           from documents where (site_id, card_id, revision) = ($1, $2, $3)""",
        site_id,
        card_id,
        revision,
        kind,
    )
    return content
