-- Each record that is part of a journey, under its own key. Nothing here names a patient or says what ails her.
create table journey_records (
    key uuid not null,
    kind text not null,  -- call, arrival, visit, card or stay
    site text not null,
    revision integer not null,
    visit_key uuid,
    at timestamptz,  -- what intervals take from it: the answer, the arrival, the triage or the first bed
    facts jsonb not null,  -- of the newest revision
    log jsonb not null,  -- who did what, by revision
    primary key (key, kind, site)
) with (fillfactor = 80);
create index journey_records_of_visit on journey_records (visit_key) include (site, kind, at)
    where visit_key is not null;
create index journey_records_by_time on journey_records (site, at) include (visit_key, key)
    where kind in ('arrival', 'card');

create table journey_matches (
    run_key uuid not null,
    site text not null,  -- the hospital's
    visit_key uuid not null,
    region text not null,
    number bigint not null,
    at timestamptz,  -- null while it is undone
    log jsonb not null,
    primary key (run_key, site, visit_key, region)
);
create index journey_matches_of_visit on journey_matches (visit_key);

create table journey_reports (
    key uuid not null,  -- a call, a medical record, a visit or a stay
    site text not null,
    service text not null,
    destination text not null,
    record text not null,
    revision integer not null,
    number bigint not null,
    state text not null,
    outcome text,
    at timestamptz not null,
    delivered_revision integer,
    primary key (key, site, service, destination, record)
) with (fillfactor = 80);

-- Runs are this service's own, so no event brings them. A trigger keeps the few columns that a year's figures read,
-- at no round trip, also for what an older replica writes during an update.
create table journey_runs (
    key uuid not null,
    site text not null,
    call_id uuid,
    call_sign text not null,
    started_at timestamptz not null,
    cancelled boolean not null,
    hospital_id text,
    sent_to text,  -- the site that was offered the patient, until the crew turns elsewhere
    on_scene timestamptz,
    at_door timestamptz,
    primary key (key, site)
) with (fillfactor = 80);
create index journey_runs_by_time on journey_runs (site, started_at);

insert into journey_runs
select key, site, call_id, coalesce(body ->> 'call_sign', ''), started_at, cancelled, body ->> 'hospital_id', offered_to,
       (body #>> '{times,on_scene}')::timestamptz, (body #>> '{times,at_hospital}')::timestamptz
from runs;

create function keep_journey_run() returns trigger language plpgsql set search_path from current as $$
begin
    insert into journey_runs as kept
    values (new.key, new.site, new.call_id, coalesce(new.body ->> 'call_sign', ''), new.started_at, new.cancelled,
            new.body ->> 'hospital_id', new.offered_to,
            (new.body #>> '{times,on_scene}')::timestamptz, (new.body #>> '{times,at_hospital}')::timestamptz)
    on conflict (key, site) do update
    set started_at = excluded.started_at, cancelled = excluded.cancelled, hospital_id = excluded.hospital_id,
        on_scene = excluded.on_scene, at_door = excluded.at_door,
        sent_to = coalesce(excluded.sent_to, case when kept.hospital_id = excluded.hospital_id then kept.sent_to end);
    return null;
end $$;
create trigger keep_journey_run after insert or update on runs for each row execute function keep_journey_run();

-- Who chose a hospital is said only by the `run-saved` event of that moment.
create table journey_choices (
    run_key uuid not null,
    site text not null,
    reservation_id uuid not null,
    author jsonb not null,
    primary key (run_key, site, reservation_id)
);

create function keep_journey_choice() returns trigger language plpgsql set search_path from current as $$
declare
    event jsonb := new.data::jsonb;
begin
    insert into journey_choices
    select new.key::uuid, new.site, (event #>> '{run,reservations,-1,id}')::uuid, event -> 'by'
    where event #> '{run,reservations,-1,made_at}' = event #> '{run,saved_at}' and event ->> 'by' is not null
    on conflict do nothing;
    return null;
end $$;
create trigger keep_journey_choice after insert on outbox for each row
    when (new.type = 'run-saved' and new.data not like '%"reservations":[],"cancelled_at"%')
    execute function keep_journey_choice();
