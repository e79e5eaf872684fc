"""Sends one delivery, and keeps what the gateway said of it."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import partial

from goldenhour_chassis.courier.channel import (
    Delivered,
    Delivery,
    Incomplete,
    Needless,
    Outcome,
    Rejected,
    TryAgain,
    Unknown,
)
from goldenhour_chassis.courier.checking import Check
from goldenhour_chassis.courier.http_transport import NoReply
from goldenhour_chassis.courier.ledger import Ledger
from goldenhour_chassis.database import Queries, Transaction
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.destinations import Destination, HisLiveDestination
from goldenhour_hislive_sync import releasing, situations, store
from goldenhour_hislive_sync.deciding import Hold, Known, Send, Situation, Skip, decide, known_name
from goldenhour_hislive_sync.items.draft import Json
from goldenhour_hislive_sync.items.messages import addressed
from goldenhour_hislive_sync.models import GatewayResult
from goldenhour_hislive_sync.parcels import Parcel, unpack
from goldenhour_hislive_sync.sending import unanswered
from goldenhour_hislive_sync.sending.replies import Verdict, judge
from goldenhour_hislive_sync.sending.session import Session

CLOCK_PATIENCE = timedelta(minutes=10)

_SERVICES = {
    "admission": "HISLiveAdmission",
    "bed": "HISLiveBedStatus",
    "examination": "HISLiveExamination",
    "discharge": "HISLiveDischarge",
}


def _why(hold: Hold) -> str:
    if not hold.missing:
        return releasing.AWAITS_ADMISSION
    # A ward's type leads, so that `releasing` finds it however long the list is.
    gaps = sorted(hold.missing, key=lambda gap: gap.field != "ward.type")
    named = [it.field + (" (not in its code table)" if it.code == "unknown-code" else "") for it in gaps]
    return f"The gateway needs: {', '.join(named)}."


class GatewayChannel:
    def __init__(self, runtime: Runtime, destination: Destination) -> None:
        if not isinstance(destination, HisLiveDestination):
            raise TypeError(f"hislive-sync has no channel for {destination.kind}")
        self._db, self._ledger, self._destination = runtime.db, runtime.get(Ledger), destination
        self._session = Session(destination)

    async def send(self, delivery: Delivery) -> Outcome:
        assert delivery.remote is not None
        parcel = unpack(delivery.parcel)
        try:
            situation = await self._gather(self._db, delivery, parcel, self._destination)
        except OSError:
            return TryAgain("Our own database did not answer.")
        match plan := decide(situation):
            case Skip():
                return Needless(plan.reason)
            case Hold():
                delivery.remote.on_settling.append(partial(self._look_again, delivery, parcel, plan))
                return Incomplete(_why(plan))
        try:
            item, verdict = await self._send_items(delivery, parcel, plan)
        except NoReply as failure:
            verdict = Verdict(failure.outcome)
        if not isinstance(verdict.outcome, Unknown):
            answered = isinstance(verdict.outcome, Delivered | Rejected)
            delivery.remote.on_settling.append(partial(unanswered.end, delivery.id, answered=answered))
        if verdict.too_early and await self._clock_may_catch_up(delivery):
            return TryAgain("Its time is ahead of the gateway's clock.", verdict.outcome.remote_words)
        if isinstance(verdict.outcome, Delivered) and verdict.result:
            return self._arrived(delivery, situation, plan, item, verdict.result)
        return verdict.outcome

    async def check(self, check: Check) -> None:
        await self._session.check(check)

    async def close(self) -> None:
        await self._session.close()

    @staticmethod
    async def _gather(db: Queries, delivery: Delivery, parcel: Parcel, to: HisLiveDestination) -> Situation:
        return await situations.gather(db, delivery.site, delivery.destination, to, delivery.id, parcel)

    async def _send_items(self, delivery: Delivery, parcel: Parcel, plan: Send) -> tuple[Json, Verdict]:
        """A repeat is the item as it first went. Only when that is rejected does the newest take its place."""
        item = await unanswered.begin(self._db, delivery.id, plan.items[0]) or plan.items[0]
        verdict = await self._post(delivery, parcel, plan, item)
        if isinstance(verdict.outcome, Rejected) and not verdict.too_early and item != plan.items[-1]:
            item = plan.items[-1]
            await unanswered.correct(self._db, delivery.id, item)
            verdict = await self._post(delivery, parcel, plan, item)
        return item, verdict

    async def _post(self, delivery: Delivery, parcel: Parcel, plan: Send, item: Json) -> Verdict:
        assert delivery.remote is not None
        service = _SERVICES[parcel.kind] + ("TestMode" if plan.test_mode else "")
        uids = (plan.known.composition_uid, plan.known.patient_uid) if plan.known else (None, None)
        item = addressed(item, plan.local_id, *uids, deactivate=plan.deactivate)
        token = None
        for _ in range(2):
            token = await self._session.token(refused=token)
            verdict = judge(await self._session.post(service, item, token), plan.local_id, datetime.now(UTC))
            if not verdict.token_refused:
                break
        if verdict.result:
            result = verdict.result.model_copy(update={"test_mode": plan.test_mode})
            verdict = replace(verdict, result=result)
        if verdict.result or verdict.too_early:
            delivery.remote.on_settling.append(partial(_keep_result, delivery, verdict))
        return verdict

    async def _clock_may_catch_up(self, delivery: Delivery) -> bool:
        return not await self._db.fetchval(
            "select true from results where delivery = $1 and too_early and at < now() - $2::interval limit 1",
            *(delivery.id, CLOCK_PATIENCE),
        )

    def _arrived(
        self, delivery: Delivery, situation: Situation, plan: Send, item: Json, result: GatewayResult
    ) -> Delivered:
        assert delivery.remote is not None and result.composition_uid
        parcel, before = situation.parcel, plan.known
        known = Known(
            local_id=plan.local_id,
            composition_uid=result.composition_uid,
            patient_uid=result.patient_uid or (before.patient_uid if before else None),
            version=result.record_version,
            item=item,
            withdrawn=plan.deactivate,
            possible_duplicate=before.possible_duplicate if before else situation.in_doubt,
        )
        delivery.remote.learn(known_name(parcel, test_mode=plan.test_mode), known.model_dump_json())
        if parcel.kind == "admission":
            delivery.remote.on_settling.append(partial(self._release_stay, delivery))
        if parcel.kind == "bed":
            delivery.remote.on_settling.append(partial(self._drop_overtaken, delivery, parcel))
        ids = {"compositionUID": known.composition_uid, "messageUID": result.message_uid, "localId": known.local_id}
        reason = "The gateway has deactivated it." if plan.deactivate else "The gateway has it."
        if before is None and known.possible_duplicate:
            reason += " Possible duplicate: an earlier answer was lost, so it may have it twice."
        return Delivered(reason, remote_ids={name: value for name, value in ids.items() if value})

    async def _release_stay(self, delivery: Delivery, tx: Transaction) -> None:
        await releasing.of_stay(tx, self._ledger, delivery.site, delivery.destination, delivery.key)

    async def _drop_overtaken(self, delivery: Delivery, parcel: Parcel, tx: Transaction) -> None:
        """An earlier state of the bed must not follow this one. It stays in the log, with why it never arrived."""
        rows = await tx.fetch(
            """select id from deliveries where (site, destination, second_key) = ($1, $2, $3)
               and state in ('held', 'parked') and place < (select place from deliveries where id = $4)""",
            *(delivery.site, delivery.destination, parcel.second_key, delivery.id),
        )
        if rows:
            await self._ledger.dismiss_locked(tx, [row["id"] for row in rows])

    async def _look_again(self, delivery: Delivery, parcel: Parcel, held: Hold, tx: Transaction) -> None:
        """What it lacked may have come during the attempt, when there was nothing yet to release."""
        if to := (await store.destinations(tx, delivery.site)).get(delivery.destination):
            plan = decide(await self._gather(tx, delivery, parcel, to))
            if not isinstance(plan, Hold) or plan.missing != held.missing:
                await releasing.one(tx, self._ledger, delivery.site, delivery.id)


async def _keep_result(delivery: Delivery, verdict: Verdict, tx: Transaction) -> None:
    result = verdict.result or GatewayResult(at=datetime.now(UTC), is_error=True)
    await tx.execute(
        """insert into results (site, destination, key, record, delivery, too_early, result)
           select site, destination, key, record, id, $2, $3 from deliveries where id = $1""",
        *(delivery.id, verdict.too_early, result.model_dump_json()),
    )
