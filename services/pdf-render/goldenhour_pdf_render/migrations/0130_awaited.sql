-- False while neither a destination nor a person waits for the documents. Such a job gives way to other work.
alter table jobs add column awaited boolean not null default true;
-- Awaited only because a destination came later, so it lets new cards go first.
alter table jobs add column backlog boolean not null default false;
create index jobs_in_order on jobs (awaited, backlog, id);

-- The number of the event that brought the card. Null in older rows.
alter table jobs add column card_number bigint;
