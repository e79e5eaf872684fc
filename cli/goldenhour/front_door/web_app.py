"""Serves the web app's built files in front of the API."""

from pathlib import Path
from typing import Any

from starlette.exceptions import HTTPException
from starlette.middleware.gzip import GZipMiddleware
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from goldenhour.front_door.headers import secured
from goldenhour_chassis.errors import TooManyRequests
from goldenhour_chassis.rates import Rate, address_of

WEB_FILES = Path(__file__).parent.parent / "web_files"

# The app fetches PDFs and ECG pictures with its token and shows them from blob: addresses. A blob inherits this
# policy, and browsers' PDF viewers need object-src and inline styles.
POLICY = (
    "default-src 'self'; img-src 'self' blob: data:; font-src 'self' data:; connect-src 'self' blob:; "
    "frame-src 'self' blob:; object-src blob:; style-src 'self' 'unsafe-inline'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'self'"
)
# Not the web app's files or the probes: refusing those would take a working tablet or replica away.
COUNTED = frozenset({"/openapi.json", "/asyncapi.json", "/metrics"})
NOT_BUILT = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Goldenhour</title>
<h1>The web app is not built</h1>
<p>Goldenhour's API is running (<a href="/openapi.json">/openapi.json</a>), but this copy has no web app.
Run <code>make install</code> in the checkout, which needs Node, and reload this page.</p></html>
"""


class WebApp:
    def __init__(self, api: ASGIApp, files: Path | None = WEB_FILES, open_per_second: int = 0) -> None:
        """Without `files` it only adds the headers that every answer gets."""
        self.demo: dict[str, Any] | None = None
        """What /demo.json answers; 404 while there is none."""
        self._api, self._rate = api, Rate(open_per_second)
        self._files = StaticFiles(directory=files, check_dir=False) if files else None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._api(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = secured(scope, message.get("headers", ()))
            await send(message)

        page = await self._page(scope)
        await (self._api if page is None else GZipMiddleware(page, compresslevel=6))(scope, receive, send_with_headers)

    async def _page(self, scope: Scope) -> Response | None:
        path: str = scope["path"]
        if path in COUNTED:
            try:
                self._rate.count(address_of(scope))
            except TooManyRequests as refusal:
                return refusal.response()
        if self._files is None or scope["method"] not in ("GET", "HEAD") or path.startswith(("/api/", "/emoc/")):
            return None
        if path == "/demo.json":
            return None if self.demo is None else JSONResponse(self.demo)
        name = "index.html" if path == "/" else self._files.get_path(scope)
        try:
            page = await self._files.get_response(name, scope)
        except (HTTPException, ValueError):
            return HTMLResponse(NOT_BUILT, 503) if name == "index.html" else None
        # The build puts a hash of the content in the name of everything under assets/.
        hashed = name.startswith("assets/")
        page.headers["cache-control"] = "public, max-age=31536000, immutable" if hashed else "no-cache"
        page.headers["content-security-policy"] = POLICY
        return page
