-- A site without a row keeps everything.
create table retention (
    site   text primary key,
    days   integer not null,
    due_at timestamptz not null default now()
);

create table holds (
    site      text not null,
    kind      text not null,
    key       uuid not null,
    reason    text not null,
    placed_at timestamptz not null default now(),
    placed_by text not null,
    primary key (site, kind, key)
);

create table erasures (
    site            text not null,
    id              uuid not null,
    reason          text not null,
    -- Set by retention.
    untouched_since timestamptz,
    requested_at    timestamptz not null default clock_timestamp(),
    requested_by    text not null,
    -- The numbers of the export events that went, which the stream of exports may still hold.
    exports         bigint[] not null default '{}',
    finished_at     timestamptz,
    primary key (site, id)
);
create index erasures_by_time on erasures (site, (untouched_since is null), requested_at);
create index erasures_unfinished on erasures (requested_at) where finished_at is null;

create table erasure_records (
    site    text not null,
    erasure uuid not null,
    kind    text not null,
    key     uuid not null,
    -- False for what went with a record that was named.
    named   boolean not null,
    -- It had come into use again, or under a hold, before its turn.
    kept    boolean not null default false,
    -- Every service has been told to erase its copies.
    told    boolean not null default false,
    primary key (site, erasure, kind, key),
    foreign key (site, erasure) references erasures
);
create index erasure_records_by_key on erasure_records (site, key);

-- Only those of unfinished erasures.
create table erasure_rounds (
    site    text not null,
    erasure uuid not null,
    round   integer not null,
    event   text not null,
    behind  text[] not null,
    sent_at timestamptz not null default now(),
    primary key (site, erasure, round),
    foreign key (site, erasure) references erasures
);
