"""`goldenhour reset-second-factor`, for an administrator who has lost her phone and her recovery codes."""

import os
import time
from pathlib import Path
from typing import Annotated
from urllib.parse import quote

from typer import Argument, Option

from goldenhour.refusal import Refusal


def reset_second_factor(
    username: Annotated[str, Argument(metavar="USER")],
    site: Annotated[str, Option(help="The account's site. Default: the whole install.")] = "_",
    data: Annotated[
        Path | None, Option(metavar="DIR", help="The data folder. Default: GOLDENHOUR_SIGNING_KEY, else .goldenhour.")
    ] = None,
    url: Annotated[str | None, Option(help="Where admin answers. Default: where `up` serves it.")] = None,
) -> None:
    """Remove an account's second factor and end its sessions. The install must be running."""
    import httpx

    from goldenhour.configuration import config_faults_refused
    from goldenhour.data_folder import DataFolder
    from goldenhour.front_door.https import trusting_only
    from goldenhour_chassis import tokens

    certificate = None
    if data is not None or not (signing_key := os.environ.get("GOLDENHOUR_SIGNING_KEY")):
        folder = DataFolder(data or Path(".goldenhour"))
        signing_key, run = folder.secrets().signing_key, folder.running() or {}
        if not url:
            url, certificate = run.get("url"), run.get("certificate")
    if not url:
        raise Refusal("No install is running there. Start it, or say where admin answers with --url.")
    claims = tokens.api_token_claims("Command line", "owner", None, expires=int(time.time()) + 60)
    with config_faults_refused():
        token = tokens.sign(claims, signing_key)
    account = f"{quote(site, safe='')}/users/{quote(username.lower(), safe='')}"
    try:
        answer = httpx.delete(
            f"{url.rstrip('/')}/api/admin/sites/{account}/second-factor",
            headers={"Authorization": f"Bearer {token}"},
            verify=trusting_only(Path(certificate)) if certificate else True,
            timeout=30,
            trust_env=False,
        )
        document = answer.json()
    except (httpx.HTTPError, httpx.InvalidURL, ValueError):
        raise Refusal(f"Goldenhour did not answer at {url}.") from None
    if not answer.is_success:
        hint = " For a site's user, give --site." if document.get("code") == "user-unknown" else ""
        raise Refusal(f"{document.get('detail')}{hint}")
    print(f"{username} has no second factor now, and is signed out everywhere.")
