"""One JSON object a line on standard error, with nothing in it that a user or a remote system wrote."""

import logging
import sys
import time
import traceback
import warnings
from contextlib import suppress
from pathlib import Path
from typing import TextIO, cast

import structlog
from opentelemetry import trace
from structlog.typing import EventDict, WrappedLogger

log: structlog.typing.FilteringBoundLogger = structlog.get_logger()

_REPEAT_EXPORT_FAULT_SECONDS = 60


def describe(error: BaseException) -> dict[str, str]:
    """An exception's type and place. Its message stays out, as it may quote a patient's record."""
    frames = traceback.extract_tb(error.__traceback__)[-4:]
    where = " < ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in reversed(frames))
    return {"error": type(error).__name__, "where": where}


def _without_messages(_: WrappedLogger, __: str, entry: EventDict) -> EventDict:
    info = entry.pop("exc_info", None)
    error = sys.exception() if info is True else info[1] if isinstance(info, tuple) else info
    if isinstance(error, BaseException):
        entry.update(describe(error))
    return entry


def _with_trace(_: WrappedLogger, __: str, entry: EventDict) -> EventDict:
    span = trace.get_current_span().get_span_context()
    if span.is_valid:
        entry["trace_id"] = f"{span.trace_id:032x}"
    return entry


class _Libraries(logging.Handler):
    """Passes on a library's warning without its arguments and further lines, which is where it quotes data."""

    _export_faults_quiet_until = 0.0

    def emit(self, record: logging.LogRecord) -> None:
        if record.name.startswith("opentelemetry."):  # With the collector away it complains of every batch.
            if time.monotonic() < self._export_faults_quiet_until:
                return
            self._export_faults_quiet_until = time.monotonic() + _REPEAT_EXPORT_FAULT_SECONDS
        template = record.msg.partition("\n")[0][:200] if isinstance(record.msg, str) else type(record.msg).__name__
        level = logging.ERROR if record.levelno >= logging.ERROR else logging.WARNING
        log.log(level, template.partition("(")[0], library=record.name, exc_info=record.exc_info)


def _warning_without_message(_: object, category: type[Warning], filename: str, lineno: int, *__: object) -> None:
    """pydantic's warnings quote the value that they are about."""
    log.warning("a Python warning", error=category.__name__, where=f"{Path(filename).name}:{lineno}")


class _StandardError:
    """Drops a line that cannot be written. Raising, as on a full disk, would end the worker that logs its trouble."""

    def write(self, text: str) -> None:
        with suppress(OSError):
            sys.stderr.write(text)

    def flush(self) -> None:
        with suppress(OSError):
            sys.stderr.flush()


_STANDARD_ERROR = cast(TextIO, _StandardError())


def _write_json(level: str) -> None:
    structlog.configure(
        processors=[
            structlog.contextvars.merge_contextvars,
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper(fmt="iso", key="time"),
            _with_trace,
            _without_messages,
            structlog.processors.JSONRenderer(),
        ],
        wrapper_class=structlog.make_filtering_bound_logger(level.lower()),
        logger_factory=lambda *_: structlog.WriteLogger(_STANDARD_ERROR),
    )


def configure(level: str = "INFO") -> None:
    _write_json(level)
    logging.basicConfig(level=logging.WARNING, handlers=[_Libraries()], force=True)
    warnings.showwarning = _warning_without_message  # type: ignore[assignment]


# Left unconfigured, structlog prints an exception with its local variables.
_write_json("INFO")
