"""Metrics and traces with replicas, and while the database or the collector is away."""

import asyncio

import pytest
from prometheus_client.parser import text_string_to_metric_families

from goldenhour_chassis.tracing import Tracing, current_traceparent, trace_url
from tests.support.replicas import WAREHOUSE, Replicas
from tests.support.waiting import eventually
from tests.telemetry.collector import Collector

EXPORTER = "warehouse-exporter"


@pytest.fixture
def collector(monkeypatch):
    with Collector() as collector:
        for name, value in collector.env.items():
            monkeypatch.setenv(name, value)
        yield collector


@pytest.fixture
async def replicas(servers, collector):
    async with Replicas(await servers.new_config()) as replicas:
        yield replicas


async def scrape(replicas, process):
    """Gives `values(name, **labels)`. Replicas in a test share their counters, but each reads the gauges anew."""
    page = (await replicas.client(process).get("/metrics")).text
    samples = [sample for family in text_string_to_metric_families(page) for sample in family.samples]
    return lambda name, **labels: [
        sample.value
        for sample in samples
        if sample.name == f"goldenhour_{name}" and labels.items() <= sample.labels.items()
    ]


async def test_gauges_are_the_same_on_each_replica_and_vanish_while_the_database_is_away(servers, replicas, hospital):
    site = await replicas.path_to_warehouse(hospital)
    other = await replicas.start(WAREHOUSE)
    await hospital.set_mode("warehouse", "rejecting")
    await site.save_card()

    async def one_is_parked(process):
        values = await scrape(replicas, process)
        assert values("deliveries", site=site.id, state="parked") == [1]
        assert values("link_state", site=site.id) == values("link_state", site=site.id, state="ok") == [1]
        return values("database_readable", service=EXPORTER) == [1]

    for process in (replicas.exporter, other):
        await eventually(lambda process=process: one_is_parked(process))

    servers.postgres.pause()
    try:
        values = await scrape(replicas, other)
    finally:
        servers.postgres.resume()

    assert values("database_readable", service=EXPORTER) == [0]
    for name in ("deliveries", "link_state", "inbox_oldest_seconds", "outbox_oldest_seconds", "events_set_aside"):
        assert values(name, service=EXPORTER) == []
    await eventually(lambda: one_is_parked(other))


async def test_lag_and_latency_count_from_the_saving_and_a_lost_attempt_has_a_span(
    replicas, hospital, collector, monkeypatch
):
    monkeypatch.setattr("goldenhour_chassis.solitude.LULL_SECONDS", 0)  # The dead sender below has never beaten.
    site = await replicas.path_to_warehouse(hospital)
    await replicas.stop(replicas.exporter)
    triage, link = await replicas.sql("triage"), {"service": EXPORTER, "kind": "warehouse"}
    await triage.execute("alter table outbox alter time set default now() - interval '1 hour'")
    await site.save_card()

    async def lags():
        values = await scrape(replicas, replicas.front)
        assert values("consumer_behind", service="triage", consumer=EXPORTER) == [3]
        return values

    before = await eventually(lags)
    assert before("consumer_lag_seconds", service="triage", consumer=EXPORTER)[0] >= 3600
    await replicas.start(WAREHOUSE)

    async def caught_up():
        values = await scrape(replicas, replicas.front)
        assert values("consumer_lag_seconds", service="triage", consumer=EXPORTER) == [0]
        assert values("delivery_attempts_total", site=site.id, outcome="delivered") == [1]
        return values

    after = await eventually(caught_up, every=0.3)
    assert after("delivery_latency_seconds_sum", **link)[0] - sum(before("delivery_latency_seconds_sum", **link)) > 3600

    ledger = await replicas.sql("warehouse_exporter")
    as_a_dead_sender_leaves_it = """update deliveries set state = 'sending', lease = gen_random_uuid(), due_at = now()
                                    where state = 'delivered' returning substr(traceparent, 4, 32)"""
    trace_id = await eventually(lambda: ledger.fetchval(as_a_dead_sender_leaves_it))

    def attempts():
        return [
            (span.attributes["attempt"], span.error)
            for span in collector.trace(trace_id)
            if "attempt" in span.attributes
        ]

    await eventually(lambda: attempts() == [(1, None), (2, "the sender stopped"), (3, None)])


async def test_a_collector_that_hangs_holds_up_neither_a_card_nor_a_stop(monkeypatch, collector, replicas, hospital):
    monkeypatch.setenv("OTEL_EXPORTER_OTLP_TIMEOUT", "3600")
    collector.answering.clear()
    site = await replicas.path_to_warehouse(hospital)
    await eventually(lambda: collector.bodies)

    card = await site.save_card()

    await hospital.wait_for_card("warehouse", card["id"])
    await asyncio.gather(replicas.stop(replicas.exporter), replicas.stop(replicas.front))
    assert collector.spans == []


def test_sampling_follows_the_standard_variables_and_keeps_or_drops_a_trace_whole(monkeypatch, collector):
    monkeypatch.setenv("OTEL_TRACES_SAMPLER", "parentbased_traceidratio")
    monkeypatch.setenv("OTEL_TRACES_SAMPLER_ARG", "0.5")
    first, second, parents = Tracing("first"), Tracing("second"), []
    for _ in range(100):
        with first.span("save"):
            parents.append(current_traceparent())
        with second.span("deliver", parent=parents[-1]):
            pass
    first.shut_down()
    second.shut_down()

    linked = {trace_url("{trace_id}", parent) for parent in parents}
    assert None in linked and len(linked) > 1
    whole = {(trace_id, service) for trace_id in linked - {None} for service in ("first", "second")}
    assert {(span.trace_id, span.service) for span in collector.spans} == whole
