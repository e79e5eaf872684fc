"""Errors that reach a caller, as RFC 9457 problem documents."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any, ClassVar

from pydantic import BaseModel
from starlette.responses import Response

PROBLEM_JSON = "application/problem+json"


class FieldFault(BaseModel):
    field: str
    code: str
    detail: str
    limits: dict[str, int | float | str] = {}


class ProblemDocument(BaseModel):
    type: str
    title: str
    status: int
    detail: str
    code: str
    """Stable, so that a client can act on it or translate it."""
    field: str | None = None
    errors: list[FieldFault] = []


class Problem(Exception):
    status: ClassVar[int] = 500

    def __init__(
        self,
        code: str,
        detail: str,
        *,
        field: str | None = None,
        errors: Sequence[FieldFault] = (),
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(code)
        self.code, self.detail, self.field, self.headers = code, detail, field, headers
        self.errors = list(errors) or ([FieldFault(field=field, code=code, detail=detail)] if field else [])

    def response(self) -> Response:
        return problem_response(self.status, self.code, self.detail, self.headers, field=self.field, errors=self.errors)


def problem_response(
    status: int, code: str, detail: str, headers: Mapping[str, str] | None = None, **more: Any
) -> Response:
    document = ProblemDocument(
        type=f"urn:goldenhour:{code}", title=HTTPStatus(status).phrase, status=status, detail=detail, code=code, **more
    )
    return Response(document.model_dump_json(exclude_defaults=True), status, headers, PROBLEM_JSON)


class BadRequest(Problem):
    status = 400


class Unauthorized(Problem):
    status = 401

    def __init__(self, code: str, detail: str) -> None:
        super().__init__(code, detail, headers={"WWW-Authenticate": "Bearer"})


class Forbidden(Problem):
    status = 403


class NotFound(Problem):
    status = 404


class MethodNotAllowed(Problem):
    status = 405


class TimedOut(Problem):
    status = 408


class Conflict(Problem):
    status = 409


class Gone(Problem):
    status = 410


class PreconditionFailed(Problem):
    status = 412


class TooLarge(Problem):
    status = 413


class Invalid(Problem):
    status = 422

    @classmethod
    def of(cls, faults: Sequence[FieldFault]) -> "Invalid":
        detail = "; ".join(f"{fault.field}: {fault.detail}" for fault in faults)
        return cls(faults[0].code, detail, field=faults[0].field, errors=faults)


class TooManyRequests(Problem):
    status = 429


class Unavailable(Problem):
    status = 503
