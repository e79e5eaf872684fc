-- Each time that this database was restored from a backup.
create table restores (at timestamptz primary key default now());

-- A revision that is saved after a restore may have the number of one that was lost with the old install. Under that
-- one's idempotency key, a remote would drop it as a repeat. What was saved before the restore keeps its key.
create function key_since_restore(key uuid, saved_at timestamptz) returns uuid language plpgsql stable as $$
declare
    restored timestamptz := (select max(at) from restores where at < saved_at);
    digits text;
begin
    if restored is null then
        return key;
    end if;
    digits := left(encode(sha256(uuid_send(key) || timestamptz_send(restored)), 'hex'), 32);
    return overlay(overlay(digits placing '5' from 13) placing '8' from 17)::uuid;  -- its version and variant
end $$;
