-- Who has signed in on which tablet or browser. Its revocation is a setting, so that every service has it.
create table device_users (
    device   uuid not null,
    site     text not null,
    user_id  uuid not null references accounts (id) on delete cascade,
    agent    text not null,
    first_at timestamptz not null default now(),
    last_at  timestamptz not null default now(),
    seen_at  timestamptz not null default now(),
    primary key (device, user_id)
);
create index on device_users (site, last_at);

-- For a PIN whose token is older than devices: where it was first used since.
alter table pins add column device uuid;
