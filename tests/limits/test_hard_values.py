"""The values that a database or a calendar cannot hold, in each parameter of every route that reads."""

import uuid
from urllib.parse import quote

HARD = {
    "integer": [str(2**31), str(2**63), "-1"],
    "number": ["nan", "1e999"],
    "date": ["0001-01-01", "9999-12-31"],
    "date-time": ["0001-01-01T00:00:00%2B23:59", "9999-12-31T23:59:59-23:59"],
    "uuid": [],
    "string": ["a%00%ED%A0%80"],
}
PLAIN = {"integer": "1", "number": "1", "date": "2026-01-01", "date-time": "2026-01-01T00:00:00Z", "string": "a"}


def schema_of(parameter):
    return parameter["schema"].get("anyOf", [parameter["schema"]])[0]


def kind_of(parameter):
    kind = schema_of(parameter).get("format") or schema_of(parameter).get("type")
    return kind if kind in HARD else "string"


def plain(parameter):
    choices = schema_of(parameter).get("enum")
    return quote(str(choices[0])) if choices else PLAIN.get(kind_of(parameter)) or str(uuid.uuid4())


def urls(path, parameters, site):
    parameters = {it["name"]: it for it in parameters if it["in"] != "header"}
    usual = {name: plain(it) for name, it in parameters.items() if it.get("required")} | {"site": site}
    for name, parameter in parameters.items():
        # One guard reads the site for all but `admin`'s routes, which may name a new one.
        for value in HARD[kind_of(parameter)] if name != "site" or "/admin/" in path else ():
            given = usual | {name: value}
            query = "&".join(f"{key}={it}" for key, it in given.items() if key != "site" and f"{{{key}}}" not in path)
            yield f"{path.format(**given)}?{query}"


async def test_no_parameter_of_a_read_causes_a_server_error(install, site):
    client = install.client(install.token("owner", site.id))
    paths = (await client.get("/openapi.json")).json()["paths"]
    asked = [
        url
        for path, methods in paths.items()
        if "get" in methods and not path.endswith("/live")
        for url in urls(path, methods["get"].get("parameters", []), site.id)
    ]

    statuses = {url: (await (client if url.startswith("/emoc/") else site.api).get(url)).status_code for url in asked}

    assert len(statuses) > 200
    assert {url: status for url, status in statuses.items() if status >= 500} == {}
