"""`goldenhour run`: some services in this process, on a NATS and a PostgreSQL that run elsewhere."""

import asyncio
from typing import Any

from goldenhour import catalogue
from goldenhour.configuration import config_faults_refused, configure
from goldenhour.front_door.address import Address, listen
from goldenhour.front_door.http_server import serving
from goldenhour.front_door.https import Https, Pair
from goldenhour.front_door.web_app import WEB_FILES, WebApp
from goldenhour.refusal import Refusal
from goldenhour_chassis.logs import log
from goldenhour_chassis.process import Process, application


async def _refuse_newer_format(process: Process) -> None:
    raise Refusal(str(await process.refusals.get()))


async def run(names: list[str], *, web: bool, overrides: dict[str, Any]) -> int:
    config = configure(**overrides)
    if not 0 <= config.port <= 65535:
        raise Refusal("GOLDENHOUR_PORT must be between 0 and 65535.")
    if (config.tls_cert is None) != (config.tls_key is None):
        raise Refusal("GOLDENHOUR_TLS_CERT and GOLDENHOUR_TLS_KEY go together.")
    https = None
    if config.tls_cert and config.tls_key:
        pair = Pair(config.tls_cert, config.tls_key)
        https = Https(lambda: pair)
    with config_faults_refused():
        process = Process(catalogue.load(names), config)
    if web and len(names) < len(catalogue.NAMES):
        # A proxy sends here what no service claims, so /openapi.json must describe them all.
        process.app.openapi = application(catalogue.load()).openapi  # type: ignore[method-assign]

    app = WebApp(process.app, WEB_FILES if web else None, config.open_requests_per_second)
    listener = listen(config.host, config.port)
    url = Address(config.host, listener.getsockname()[1], https is not None).url
    async with process.running(), serving(app, listener, tls=https.context if https else None, behind_proxy=True):
        log.info("listening", url=url, services=names)
        endless = [asyncio.create_task(_refuse_newer_format(process))]
        endless += [asyncio.create_task(https.keep_fresh())] if https else []
        try:
            await asyncio.gather(*endless)
        finally:
            for task in endless:
                task.cancel()
            process.end_streams()
    return 0
