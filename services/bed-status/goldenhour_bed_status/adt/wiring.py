"""Starts the feed's workers, and gives its gauges."""

from datetime import datetime
from functools import partial

from goldenhour_bed_status.adt import store
from goldenhour_bed_status.adt.applier import Applier
from goldenhour_bed_status.adt.journal import Journal
from goldenhour_bed_status.adt.listeners import Listeners
from goldenhour_chassis import disk
from goldenhour_chassis.gauges import StoredGauge
from goldenhour_chassis.service import Runtime
from goldenhour_contracts.settings import SiteChanged

LISTENING = StoredGauge("goldenhour_adt_listening", "1 if some replica listens on the site's ADT port.", ["site"])
HELD = StoredGauge("goldenhour_adt_held_messages", "ADT messages that somebody has to resolve.", ["site"])
OLDEST_HELD = StoredGauge("goldenhour_adt_oldest_held_seconds", "The age of the oldest held ADT message.", ["site"])
OLDEST_UNAPPLIED = StoredGauge(
    "goldenhour_adt_oldest_unapplied_seconds", "The age of the oldest ADT message that awaits its turn.", ["site"]
)


def _age(then: datetime | None, now: datetime) -> float:
    return max((now - then).total_seconds(), 0) if then else 0


async def _measure(runtime: Runtime) -> None:
    feeds = await store.feeds(runtime.db)
    states: dict[tuple[str, ...], store.AdtState] = {
        (site,): await store.state(runtime.db, site, feed) for site, feed in feeds.items()
    }
    LISTENING.set_each(runtime.name, {site: each.listening for site, each in states.items()})
    HELD.set_each(runtime.name, {site: each.held for site, each in states.items()})
    OLDEST_HELD.set_each(runtime.name, {site: _age(each.oldest_held_at, each.now) for site, each in states.items()})
    ages = {site: _age(each.oldest_unapplied_at, each.now) for site, each in states.items()}
    OLDEST_UNAPPLIED.set_each(runtime.name, ages)


def set_up_feed(runtime: Runtime) -> None:
    applier = runtime.provide(Applier(runtime))
    journal = Journal(runtime.db, applier.stored, partial(disk.is_full, runtime.config))
    listeners = Listeners(runtime, journal)
    runtime.inbox.on(SiteChanged, listeners.site_changed)
    runtime.work("store ADT messages", journal.commit_next)
    runtime.work("apply ADT messages", applier.apply_next)
    runtime.work("follow ADT settings", listeners.follow)
    runtime.on_scrape(partial(_measure, runtime))
    runtime.on_stop(listeners.close)
