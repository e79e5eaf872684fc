-- The log's filters by state. A delivery that is queued and then arrives never has an entry here.
create index deliveries_undelivered on deliveries (site, state, queued_at, place, id)
    where state in ('parked', 'held', 'dismissed', 'replaced');
