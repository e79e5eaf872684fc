-- The item that a delivery has sent, for as long as it is not known whether the gateway took it.
create table unanswered (
    delivery uuid primary key references deliveries on delete cascade,
    item     text not null,
    repeated boolean not null default false
);
