"""Reads request bodies strictly: a misspelt field or a `true` for a number is an error, never a guess."""

import asyncio
import json
import re
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any

from pydantic import BaseModel, ValidationError
from starlette.requests import Request

from goldenhour_chassis.errors import FieldFault, Invalid, TimedOut, TooLarge

MAX_BODY_BYTES = 1_048_576
MAX_OPEN_BODY_BYTES = 65_536
"""Of a request that needs no credential."""
MAX_DEPTH = 64
MAX_FAULTS = 20
SILENT_SECONDS = 60.0
SLOWEST_BYTES_A_SECOND = 250

_ESCAPE = re.compile(rb"\\.")
_NO_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


async def read_bytes(request: Request, most: int) -> bytes:
    too_large = TooLarge("body-too-large", f"A request's body may have at most {most:,} bytes.")
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared) > most:
        raise too_large
    body = bytearray()
    clock = asyncio.get_running_loop().time
    began = clock()
    try:
        async with asyncio.timeout(SILENT_SECONDS) as patience:
            async for chunk in request.stream():
                body += chunk
                if len(body) > most:
                    raise too_large
                if chunk and declared != str(len(body)):
                    patience.reschedule(min(clock(), began + len(body) / SLOWEST_BYTES_A_SECOND) + SILENT_SECONDS)
    except TimeoutError:
        detail = "The request's body came too slowly. Send the same request again."
        raise TimedOut("body-incomplete", detail, headers={"Connection": "close"}) from None
    return bytes(body)


async def read_body(request: Request, most: int = MAX_BODY_BYTES) -> bytes:
    return (await read_bytes(request, most)).removeprefix(b"\xef\xbb\xbf")


def _is_too_deep(body: bytes) -> bool:
    if body.count(b"[") + body.count(b"{") <= MAX_DEPTH:
        return False
    brackets = b"".join(_ESCAPE.sub(b"", body).split(b'"')[::2]).translate(None, _NO_BRACKETS)
    return MAX_DEPTH + 1 in accumulate(1 if bracket in b"[{" else -1 for bracket in brackets)


def parse(model: type[BaseModel], body: bytes) -> BaseModel:
    # Well below the parser's own limit, which a record must still meet inside its event and envelope.
    if _is_too_deep(body):
        raise Invalid("json-invalid", f"JSON may be nested at most {MAX_DEPTH} deep.", field="body")
    try:
        return model.model_validate_json(body or b"{}", strict=True, extra="forbid")
    except ValidationError as error:
        faults = error.errors(include_url=False)
    # A null stands for "left out", also where the field's default is not null.
    nulls = {fault["loc"][-1] for fault in faults if fault["loc"] and fault["input"] is None}
    if nulls:
        document = json.loads(
            body, object_hook=lambda it: {k: v for k, v in it.items() if v is not None or k not in nulls}
        )
        try:
            return model.model_validate_json(json.dumps(document), strict=True, extra="forbid")
        except ValidationError as error:
            faults = error.errors(include_url=False)
    raise invalid(faults, skip=1 if model.__pydantic_root_model__ else 0)


def invalid(faults: Sequence[Mapping[str, Any]], *, skip: int) -> Invalid:
    """Names each field and its cause, and never repeats the value. `skip` drops a path's leading steps."""
    return Invalid.of([_fault(fault, skip) for fault in faults[:MAX_FAULTS]])


def _fault(fault: Mapping[str, Any], skip: int) -> FieldFault:
    context = fault.get("ctx", {})
    field = ".".join(str(step)[:64] for step in fault["loc"][skip:]) or context.get("discriminator", "body").strip("'")
    limits = {
        name: value
        for name, value in context.items()
        if name in ("ge", "le", "gt", "lt", "min_length", "max_length", "expected")
    }
    detail = {
        "extra_forbidden": "There is no such field",
        "union_tag_invalid": f"Input should be one of {context.get('expected_tags')}",
        "union_tag_not_found": "Field required",
    }.get(fault["type"], fault["msg"])
    return FieldFault(field=field, code=fault["type"].replace("_", "-"), detail=detail, limits=limits)
