-- What has been erased, so that neither a late event nor a replayed request brings it back.
create table tombstones (
    -- The key of its events. A medical record has a second row, under its call's.
    filed_under uuid not null,
    site        text not null,
    kind        text not null,
    key         uuid not null,
    primary key (filed_under, site, kind, key)
);

-- A round that `admin` repeats gets the first answer, and is not carried out again.
create table erasure_answers (
    site    text not null,
    erasure uuid not null,
    round   integer not null,
    answer  text not null,
    by_hand boolean not null,
    primary key (site, erasure, round)
);
create index erasure_answers_by_hand on erasure_answers (site) where by_hand;

-- Takes the kind, and the column with the key. Run it after an insert: a save that has waited for an erasure's lock
-- sees the tombstone only then. It costs a save no round trip, and an update nothing.
create function refuse_erased() returns trigger language plpgsql set search_path from current as $$
declare
    its_key uuid;
begin
    if tg_argv[1] = 'id' then
        its_key := new.id;
    else
        its_key := new.key;
    end if;
    if exists (select from tombstones where (filed_under, site, kind, key) = (its_key, new.site, tg_argv[0], its_key)) then
        raise restrict_violation using constraint = 'not_erased', message = 'This record has been erased.';
    end if;
    return null;
end $$;
