create table ambulances (
    site       text not null,
    run_key    uuid not null,
    region     text not null,
    -- Of the last event applied. The row outlives its offer, so that an older event cannot bring the patient back.
    number     bigint not null,
    call_sign  text not null default '',
    -- All that is known of the patient. Null once she is withdrawn, or the offer has expired.
    offer      json,
    withdrawn  boolean not null default false,
    expires_at timestamptz not null,
    visit_key  uuid,
    matched_at timestamptz,
    matched_by json,
    primary key (site, run_key),
    unique (site, visit_key)
);
create index ambulances_offered on ambulances (site, expires_at) where offer is not null;
create index ambulances_unmatched on ambulances (expires_at) where visit_key is null;

-- Here, so that saving a card learns them with the visit's lock.
alter table visits
    add run_key     uuid,
    add undone_runs uuid[] not null default '{}';
