"""Finds a service's route by itself. Trying every router in turn costs more than storing a small record does."""

from collections.abc import Iterable
from typing import NoReturn

from fastapi.routing import APIRoute
from starlette.routing import BaseRoute, Match, NoMatchFound
from starlette.types import Receive, Scope, Send

from goldenhour_chassis.service import Service


class Shortcut(BaseRoute):
    """Stands before all routes, and leads to the very same guarded route. The OpenAPI document does not list it."""

    def __init__(self, services: Iterable[Service]) -> None:
        self._routes: dict[tuple[str, str], list[APIRoute]] = {}
        for route in (route for service in services for router in service.routers for route in router.routes):
            if isinstance(route, APIRoute):
                for method in route.methods or ():
                    self._routes.setdefault((method, _owner(route.path)), []).append(route)

    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        path = scope["path"]
        for route in self._routes.get((scope.get("method", ""), _owner(path)), ()):
            if route.path_regex.match(path):
                match, found = route.matches(scope)
                if match is Match.FULL:
                    return match, {**found, "goldenhour.shortcut": route}
        return Match.NONE, {}

    async def handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        await scope["goldenhour.shortcut"].handle(scope, receive, send)

    def url_path_for(self, name: str, /, **path_params: object) -> NoReturn:
        raise NoMatchFound(name, path_params)


def _owner(path: str) -> str:
    """`triage` of `/api/triage/…`, and `emoc` of `/emoc/…`."""
    return path.removeprefix("/api").lstrip("/").partition("/")[0]
