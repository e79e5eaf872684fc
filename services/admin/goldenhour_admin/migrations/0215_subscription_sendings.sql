-- Which card revisions each subscription was given. It holds only keys, and outlives the events themselves.
create table subscription_sendings (
    site         text not null,
    key          text not null,
    card_id      uuid not null,
    revision     integer not null,
    subscription text not null,
    at           timestamptz not null default now(),
    primary key (site, key, card_id, revision, subscription)
);

insert into subscription_sendings
select site, key, (body::json #>> '{card,id}')::uuid, (body::json #>> '{card,revision}')::integer, id, stored_at
from export_events join subscriptions using (site)
where number > after_number and stored_at < coalesce(revoked_at, 'infinity')
on conflict do nothing;
