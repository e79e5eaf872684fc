"""The SQL that gives each service a role which owns one schema and nothing else. It can be run again and again."""

from goldenhour import catalogue
from goldenhour.isolation.credentials import password_of, role_of
from goldenhour_chassis.names import schema_of

_ROLE = """
do $$
declare
    thing record;
begin
    if to_regrole('{role}') is null then
        create role {role};
    end if;
    alter role {role} login password '{password}';
    create schema if not exists {schema};
    alter schema {schema} owner to {role};
    -- What another user made there: under one shared login, or by restoring a dump.
    for thing in
        select 'table' as kind, oid::regclass::text as name, relkind = 'S' as follows_its_table from pg_class
        where relnamespace = '{schema}'::regnamespace and relkind in ('r', 'p', 'v', 'm', 'S')
          and relowner <> '{role}'::regrole
        union all
        select 'routine', oid::regprocedure::text, false from pg_proc
        where pronamespace = '{schema}'::regnamespace and proowner <> '{role}'::regrole
        order by follows_its_table
    loop
        execute format('alter %s %s owner to {role}', thing.kind, thing.name);
    end loop;
end $$;
"""


def roles_sql(operators_password: str) -> str:
    """For a superuser, in the install's database."""
    return "revoke create on schema public from public;\n" + "".join(
        _ROLE.format(role=role_of(name), schema=schema_of(name), password=password_of(name, operators_password))
        for name in catalogue.WITH_DATABASE
    )


async def create_roles(superuser_url: str, operators_password: str) -> None:
    import asyncpg

    connection = await asyncpg.connect(superuser_url)
    try:
        await connection.execute(roles_sql(operators_password))
    finally:
        await connection.close()
