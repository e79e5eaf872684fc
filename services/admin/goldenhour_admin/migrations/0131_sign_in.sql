-- How people sign in to the whole install. Only `admin` needs it, so it is no event.
create table sign_in_settings (
    only_row       boolean primary key default true check (only_row),
    value          text not null default '{}',
    sealed_secrets text not null default ''
);
insert into sign_in_settings default values;

-- A provider's user has an account at each site that her groups have given her.
create table identities (
    issuer       text not null,
    subject      text not null,
    site         text not null,
    user_id      uuid not null unique references accounts (id),
    signed_in_at timestamptz not null default now(),
    -- The id of the session that this sign-in opened.
    session      uuid,
    primary key (issuer, subject, site)
);

create table second_factors (
    user_id          uuid primary key references accounts (id),
    sealed_secret    text not null,
    -- The 30-second step of the last accepted code. Null until a first code has confirmed the secret.
    last_step        bigint,
    recovery_digests text[] not null default '{}'
);
