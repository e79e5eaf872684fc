"""What `up` tells the person who started it. Logs go to standard error; this goes to standard output."""

import shlex
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any


def say(*lines: str) -> None:
    with suppress(OSError, UnicodeError):  # a closed or ASCII-only terminal must not stop the install
        print(*lines, sep="\n", flush=True)


def first_token_hint(data: Path) -> list[str]:
    command = f"goldenhour token --data {shlex.quote(str(data))} --role owner"
    return ["To use the API, make a token:", f"  {command}"]


def first_set_up_lines(link: str) -> list[str]:
    return ["This install has no account yet. To make the first, open this link within a day:", f"  {link}"]


def demo_lines(description: Mapping[str, Any]) -> list[str]:
    by_name = {account["username"]: account for account in description["accounts"]}
    accounts = [*(by_name.pop(name) for name in description["journey"]), *by_name.values()]
    return [
        f"The simulated hospital shows what it receives at {description['hospital_url']}",
        f"The simulated central EMS database does so at {description['central_url']}",
        f"The simulated HIS Live gateway does so at {description['gateway_url']}",
        f"The hospital in Tehran takes ADT messages on port {description['adt_port']}",
        "Demo accounts (user / password):",
        *(f"  {a['username']} / {a['password']}  ({a['role']} at {a['site_name']})" for a in accounts),
    ]
