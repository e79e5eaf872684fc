"""Errors in the original's form. The seven that it words itself are kept letter for letter."""

from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import quote

from starlette.responses import JSONResponse, Response

from goldenhour_chassis.errors import BadRequest, Forbidden, Invalid, NotFound, Problem

DETAIL_HEADER = "X-Error-Detail"

_OPENINGS = {
    400: "Bad Request",
    401: "Unauthorized",
    403: "forbidden",
    404: "404 not found",
    405: "Method Not Allowed",
    408: "Request Timeout",
    409: "Conflict",
    413: "Request Entity Too Large",
    429: "Too Many Requests",
    503: "Service Unavailable",
}
_PRINTABLE = "".join(map(chr, range(0x20, 0x7F)))


class _Bare(BadRequest):
    """Its body is a JSON string."""


def bad(field: str, reason: str) -> BadRequest:
    return BadRequest("bad-value", f"{field}: {reason}")


def no_latlng() -> BadRequest:
    return BadRequest("no-latlng", "Please specify latlng")


def no_ids() -> BadRequest:
    return BadRequest("no-ids", "Please specify ePCR_id and device_id")


def no_such_destination() -> BadRequest:
    return bad("destination", "is not the id, or the unique name, of a hospital")


def exists(field: str) -> Forbidden:
    return Forbidden("exists", f"{field} already exists")


def missing(field: str) -> NotFound:
    return NotFound("missing", f"{field} does not exist")


@contextmanager
def bare(collection: str) -> Iterator[None]:
    """Gives every fault of a body the one answer that the original has for it, with the reason in a header."""
    try:
        yield
    except (BadRequest, Invalid) as fault:
        reason = quote(_reason(fault)[:500], safe=_PRINTABLE, errors="replace").strip()
        raise _Bare("bad-body", f"Bad Request for {collection}", headers={DETAIL_HEADER: reason}) from None


def _reason(problem: Problem) -> str:
    unnamed = isinstance(problem, Invalid) and problem.field and not problem.detail.startswith(problem.field)
    return f"{problem.field}: {problem.detail}" if unnamed else problem.detail


def answer(problem: Problem) -> Response:
    if isinstance(problem, _Bare):
        return JSONResponse(problem.detail, 400, problem.headers)
    status = 400 if problem.status == 422 else problem.status
    message = f"{_OPENINGS.get(status, 'Internal Server Error')} ! {_reason(problem)}"
    return JSONResponse({"status": status, "message": message}, status, problem.headers)
