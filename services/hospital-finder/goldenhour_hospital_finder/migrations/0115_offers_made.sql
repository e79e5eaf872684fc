-- Which linked sites were told of a run's patient, and when. It holds only keys.
create table offers_made (
    site text not null,
    run_key uuid not null,
    to_site text not null,
    call_id uuid,
    record_id uuid,
    first_at timestamptz not null,
    withdrawn_at timestamptz,
    primary key (site, run_key, to_site)
);

-- Of earlier runs, only the last site that was told is known.
insert into offers_made (site, run_key, to_site, call_id, record_id, first_at)
select site, key, coalesce(offered_to, sent_to), runs.call_id, (body ->> 'record_id')::uuid,
       coalesce((body #>> '{reservations,-1,made_at}')::timestamptz, runs.started_at)
from runs left join journey_runs using (site, key) where coalesce(offered_to, sent_to) is not null;
