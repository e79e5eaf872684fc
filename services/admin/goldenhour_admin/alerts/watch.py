"""Opens and ends alerts. Each change commits with its notices, so neither a restart nor a replica repeats one."""

import asyncio
from collections.abc import Mapping
from uuid import uuid4

from goldenhour_admin.alerts import notices, rules, store
from goldenhour_admin.alerts.housekeeping import Housekeeping
from goldenhour_admin.alerts.lookout import Lookout
from goldenhour_admin.alerts.rules import Subject, Trouble, Verdict, Watched
from goldenhour_admin.alerts.sender import Sender
from goldenhour_admin.alerts.watched import WatchList
from goldenhour_chassis.database import Transaction
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.cards import CardVoided

ROUND_SECONDS = 2
LEASE_SECONDS = 15


class Watch:
    def __init__(self, runtime: Runtime) -> None:
        self._db, self._id = runtime.db, uuid4()
        self._list, self._lookout = WatchList(), Lookout(runtime.bus)
        self._housekeeping = Housekeeping(runtime)
        self._sender = runtime.provide(Sender(runtime))
        self._stopping = runtime.stopping
        self._troubled: set[Subject] = set()
        self._sites: Mapping[str, Watched] = {}
        self._lull, self._settings_lull = runtime.db.solitude.lull(), runtime.db.solitude.lull()
        runtime.work("hear monitors", self._lookout.listen)
        runtime.work("watch links", self._round)
        runtime.on_stop(lambda: store.give_up_watch(self._db, self._id))
        runtime.inbox.on(CardVoided, self._card_voided)

    async def _round(self) -> None:
        if self._settings_lull.is_over():
            self._sites = await self._list.read(self._db)
            await self._housekeeping.read_settings()
            self._settings_lull.begin()
        sites = self._sites
        sight = await self._lookout.look(sites)
        verdicts = await self._housekeeping.verdicts(sites)
        for site, watched in sites.items():
            verdicts |= rules.judge_site(site, watched, sight)
            for monitor, reader in watched.monitors.items():
                if isinstance(verdicts[Subject(site, "service", reader)], Trouble):
                    self._lookout.give_time(Subject(site, "monitor", monitor))
        troubled = {subject for subject, verdict in verdicts.items() if isinstance(verdict, Trouble)}
        if troubled:
            self._lull.end()
        if not self._stopping.is_set() and self._lull.is_over():
            async with self._db.transaction() as tx:
                if await store.hold_watch(tx, self._id, LEASE_SECONDS, hears_nats=sight.nats_away_for is None):
                    any_open = await self._apply(tx, sites, verdicts)
                    if not any_open and not troubled:
                        tx.after_commit(self._lull.begin)
        self._troubled = troubled
        await asyncio.sleep(ROUND_SECONDS)

    async def _apply(self, tx: Transaction, sites: Mapping[str, Watched], verdicts: Mapping[Subject, Verdict]) -> bool:
        """Says whether any alert was open."""
        now = await tx.fetchval("select now()")
        opened = {alert.subject: alert for alert in await store.open_alerts(tx)}
        changed = []
        for subject, alert in opened.items():
            verdict = verdicts.get(subject)
            if verdict is None:
                changed.append(await store.end(tx, alert, "removed"))
            elif verdict != "fine":
                await store.note_not_fine(tx, alert, verdict if isinstance(verdict, Trouble) else None)
            elif alert.fine_since is None:
                await store.note_fine(tx, alert)
            else:
                proof = rules.proof_seconds(sites[subject.site].settings.recovered_seconds, alert.relapses)
                if (now - alert.fine_since).total_seconds() >= proof:
                    changed.append(await store.end(tx, alert, "recovered"))
        for subject, verdict in verdicts.items():
            # Seen twice: an old delivery that someone has just retried has "waited" long, for a moment.
            if isinstance(verdict, Trouble) and subject not in opened and subject in self._troubled:
                changed.append(await store.begin(tx, subject, verdict))
        for alert in changed:
            await notices.queue(tx, alert, "ended" if alert.ending else "began")
            tx.after_commit(self._sender.wake)
        return bool(opened)

    async def _card_voided(self, tx: Transaction, envelope: Envelope, event: CardVoided) -> None:
        await notices.queue(tx, await store.add_void(tx, envelope.site, event.voided_at), "began")
        tx.after_commit(self._sender.wake)
