"""OpenTelemetry spans. They leave by OTLP when `OTEL_EXPORTER_OTLP_ENDPOINT` is set."""

import os
import threading
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import lru_cache
from uuid import UUID

from opentelemetry import trace
from opentelemetry.context import Context, attach, detach
from opentelemetry.sdk.resources import Resource
from opentelemetry.sdk.trace import TracerProvider
from opentelemetry.sdk.trace.export import BatchSpanProcessor
from opentelemetry.sdk.trace.sampling import Decision, ParentBased
from opentelemetry.trace import NonRecordingSpan, Span, SpanContext, SpanKind, StatusCode, TraceFlags
from opentelemetry.trace.propagation.tracecontext import TraceContextTextMapPropagator

FLUSH_SECONDS = 3

_PROPAGATOR = TraceContextTextMapPropagator()
_NOT_SAMPLED = ("-00", "-02")
"""A traceparent's flags. The second only says that the id is random."""


def current_traceparent() -> str | None:
    span = trace.get_current_span().get_span_context()
    return f"00-{span.trace_id:032x}-{span.span_id:016x}-{span.trace_flags:02x}" if span.is_valid else None


def trace_url(template: str, traceparent: str | None) -> str | None:
    """None also for a trace that sampling left out, as no store has it."""
    span = trace.get_current_span(_parent(traceparent) or Context()).get_span_context()
    return template.replace("{trace_id}", f"{span.trace_id:032x}") if template and span.trace_flags.sampled else None


@lru_cache(maxsize=1024)  # One request's events come together, and go to several consumers.
def _parent(traceparent: str | None) -> Context | None:
    return _PROPAGATOR.extract({"traceparent": traceparent}) if traceparent else None


def note_ids(span: Span, path: Mapping[str, object]) -> None:
    """Lets a search by site or by a card's id find the trace. Other parts of a path may be anyone's text."""
    for name, value in path.items() if span.is_recording() else ():
        with suppress(ValueError):
            span.set_attribute(f"goldenhour.{name}", str(value if name == "site" else UUID(str(value))))


class _Within:
    def __init__(self, context: Context) -> None:
        self._context = context

    def __enter__(self) -> Span:
        self._token = attach(self._context)
        return trace.get_current_span(self._context)

    def __exit__(self, *exception: object) -> None:
        detach(self._token)


class Tracing:
    """One service's tracer, so that services in one process keep their own names in a trace."""

    def __init__(self, service: str) -> None:
        resource = Resource.create({"service.name": service, "service.namespace": "goldenhour"})
        self._provider = TracerProvider(resource=resource, shutdown_on_exit=False)
        self.exports = any(os.environ.get(f"OTEL_EXPORTER_OTLP_{name}") for name in ("ENDPOINT", "TRACES_ENDPOINT"))
        if self.exports:
            from opentelemetry.exporter.otlp.proto.http.trace_exporter import OTLPSpanExporter

            self._provider.add_span_processor(BatchSpanProcessor(OTLPSpanExporter()))
        self._follows_parents = isinstance(self._provider.sampler, ParentBased)
        self._tracer = self._provider.get_tracer("goldenhour")

    def span(
        self, name: str, *, parent: str | None = None, kind: SpanKind = SpanKind.INTERNAL, **attributes: str | int
    ) -> AbstractContextManager[Span]:
        """Continues the trace `parent`, else the current one. An exception leaves its type, never its message."""
        if self.records(parent):
            return self._recorded(name, parent, kind, attributes)
        return _Within(context) if (context := _parent(parent)) else self._unrecorded(name)

    def records(self, parent: str | None) -> bool:
        """False where a span would certainly be thrown away, so that it need not be made."""
        left_out = parent is not None and parent.endswith(_NOT_SAMPLED) and self._follows_parents
        return self.exports and not (left_out and _parent(parent))

    @contextmanager
    def _unrecorded(self, name: str) -> Iterator[Span]:
        """With no collector only the trace's id is of use: to logs, and to services that do have one."""
        span = trace.get_current_span()
        if not span.get_span_context().is_valid:
            ids = self._provider.id_generator
            trace_id = ids.generate_trace_id()
            decision = self._provider.sampler.should_sample(Context(), trace_id, name).decision
            sampled = decision is Decision.RECORD_AND_SAMPLE
            flags = TraceFlags(TraceFlags.SAMPLED if sampled else TraceFlags.DEFAULT)
            span = NonRecordingSpan(SpanContext(trace_id, ids.generate_span_id(), False, flags))
        token = attach(trace.set_span_in_context(span))
        try:
            yield span
        finally:
            detach(token)

    @contextmanager
    def _recorded(
        self, name: str, parent: str | None, kind: SpanKind, attributes: Mapping[str, str | int]
    ) -> Iterator[Span]:
        named = {f"goldenhour.{key}": value for key, value in attributes.items()}
        span = self._tracer.start_span(name, _parent(parent), kind, named)
        with trace.use_span(span, end_on_exit=True, record_exception=False, set_status_on_exception=False):
            try:
                yield span
            except Exception as error:
                span.set_status(StatusCode.ERROR, type(error).__name__)
                raise

    def request(self, method: str, route: str, parent: str | None) -> AbstractContextManager[Span]:
        """Every open screen polls, so a read is traced only for a caller that brings a trace of its own."""
        if method in ("GET", "HEAD") and not parent:
            return nullcontext(trace.INVALID_SPAN)
        return self.span(f"{method} {route}", parent=parent, kind=SpanKind.SERVER)

    @staticmethod
    def within(traceparent: str | None) -> AbstractContextManager[Span]:
        """Makes what happens inside belong to that trace, without a span of its own."""
        return _Within(_parent(traceparent) or Context())

    def shut_down(self) -> None:
        """Sends the last spans, but does not wait long for a collector that is away."""
        flush = threading.Thread(target=self._provider.shutdown, daemon=True)
        flush.start()
        flush.join(FLUSH_SECONDS)
