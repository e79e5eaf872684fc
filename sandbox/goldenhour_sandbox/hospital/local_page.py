"""Serves a simulator's page on loopback."""

from abc import ABC, abstractmethod
from importlib.resources import files
from importlib.resources.abc import Traversable

from goldenhour_sandbox.hospital.channel import HOST, bound_socket
from goldenhour_sandbox.hospital.http_server import TEXT, Answer, HttpServer, Request

FILES = {
    "/": ("index.html", "text/html; charset=utf-8"),
    "/page.css": ("page.css", "text/css; charset=utf-8"),
    "/page.js": ("page.js", "text/javascript; charset=utf-8"),
}
POLICY = {"Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'"}
SAFETY = {"X-Content-Type-Options": "nosniff", "Cache-Control": "no-store"}
NOT_FOUND = Answer(404, TEXT, "Nothing is at this address, or it is no longer kept")


class LocalPage(ABC):
    def __init__(self, package: str, style: Traversable | None = None) -> None:
        """`style` takes the place of the package's own style sheet."""
        self._server = HttpServer(self._answer)
        folder = files(package) / "static"
        own = {name: folder / name for name, _ in FILES.values()} | ({"page.css": style} if style else {})
        self._files = {
            path: Answer(200, {"Content-Type": kind, **POLICY}, own[name].read_bytes())
            for path, (name, kind) in FILES.items()
        }

    async def open(self) -> str:
        bound = bound_socket()
        port = bound.getsockname()[1]
        await self._server.listen(bound)
        return f"http://{HOST}:{port}/"

    async def close(self) -> None:
        self._server.stop_listening()
        await self._server.cut_connections()

    async def _answer(self, request: Request) -> Answer:
        # The page has no sign-in, so a web site that points its own name at loopback must not be able to read it.
        if request.headers.get("host", "").partition(":")[0] not in (HOST, "localhost"):
            answer = Answer(421, TEXT, f"This page answers only as {HOST} or localhost")
        else:
            answer = await self._route(request)
        return answer._replace(headers={**answer.headers, **SAFETY})

    @abstractmethod
    async def _route(self, request: Request) -> Answer: ...


class SwitchPage(LocalPage):
    """A page that shows a simulator's state and works its switches."""

    def __init__(self, package: str) -> None:
        super().__init__(package, files("goldenhour_sandbox.hospital") / "static" / "switches.css")

    async def _route(self, request: Request) -> Answer:
        # Each change is a PUT, since a browser sends none across origins without asking first.
        if request.method == "PUT":
            try:
                return await self._change(request.path, request.body.decode())
            except ValueError as error:
                return Answer(400, TEXT, str(error))
        if request.method not in ("GET", "HEAD"):
            return Answer(405, {**TEXT, "Allow": "GET, HEAD, PUT"}, "Only GET and PUT are accepted here")
        return self._read(request.path) or self._files.get(request.path, NOT_FOUND)

    @abstractmethod
    async def _change(self, path: str, body: str) -> Answer: ...

    @abstractmethod
    def _read(self, path: str) -> Answer | None: ...
