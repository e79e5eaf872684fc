-- False while neither a destination nor a person waits for the documents. Such a job gives way to other work.
alter table jobs add column awaited boolean not null default true;
create index jobs_awaited on jobs (id) where awaited;

-- The number of the event that brought the card. Null in older rows.
alter table jobs add column card_number bigint;
