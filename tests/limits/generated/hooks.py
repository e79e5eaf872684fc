"""Runs inside schemathesis: points most requests at records that exist, and writes down each answer."""

import json
import os
import random
import re
from pathlib import Path

import schemathesis

KNOWN = json.loads(os.environ["KNOWN_RECORDS"])
# Generated settings, such as a tile server that is not there, go to a site of their own.
_OTHER_SITES = {"/api/admin/sites/{site}": "spare", "/api/admin/sites/{site}/sign-in": "_"}
_choice = random.Random(int(os.environ["SEED"]))
_answers = Path(os.environ["ANSWERS"]).open("a", buffering=1)  # noqa: SIM115


def _without_devices(value):
    """A monitor's setting must not open a serial port of this machine."""
    if isinstance(value, dict):
        return {key: _without_devices(inner) for key, inner in value.items()}
    return "absent" if isinstance(value, str) and value.startswith("/dev/") else value


@schemathesis.hook
def before_call(context, case, kwargs):
    given = case.path_parameters or {}
    for before, name in re.findall(r"([\w-]+)/\{(\w+)\}", case.path):
        known = KNOWN.get(f"{before}/{name}") or KNOWN.get(name)
        if known and _choice.random() < 0.8 and case.method != "DELETE":
            given[name] = known
    if "site" in given:
        given["site"] = _OTHER_SITES.get(case.path, KNOWN["site"])
    case.body = _without_devices(case.body)
    token = os.environ["SITE_TOKEN" if case.path.startswith("/emoc/") else "TOKEN"]
    case.headers["Authorization"] = f"Bearer {token}"


@schemathesis.hook
def after_call(context, case, response):
    entry = {"operation": case.operation.label, "status": response.status_code}
    if response.status_code >= 500:
        entry |= {"answer": response.text, "url": response.request.url, "body": repr(response.request.body)[:4000]}
    _answers.write(json.dumps(entry) + "\n")
