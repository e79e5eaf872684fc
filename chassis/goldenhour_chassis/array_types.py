"""Tells asyncpg of PostgreSQL's own array types.

It would otherwise look each up on every new connection, with a query that takes 5 ms and leaves the connection's
process about 3 MB larger. It still looks up any type that is not here.
"""

from typing import Any

ARRAYS = {
    "bool": (16, 1000),
    "bytea": (17, 1001),
    "int2": (21, 1005),
    "int4": (23, 1007),
    "int8": (20, 1016),
    "float4": (700, 1021),
    "float8": (701, 1022),
    "date": (1082, 1182),
    "timestamptz": (1184, 1185),
    "uuid": (2950, 2951),
    "jsonb": (3802, 3807),
}
"""The ids of the element and of its array, which are the same in every version of PostgreSQL."""

_AS_LOOKED_UP = [
    {
        "oid": array,
        "ns": "pg_catalog",
        "name": f"_{name}",
        "kind": b"b",
        "elemtype": element,
        "elemtype_name": name,
        "elemdelim": b",",
        **dict.fromkeys(("basetype", "range_subtype", "attrtypoids", "attrnames")),
    }
    for name, (element, array) in ARRAYS.items()
]


async def declare_arrays(connection: Any) -> None:
    connection.get_settings().register_data_types(_AS_LOOKED_UP)
