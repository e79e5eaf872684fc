"""Short runs of `make chaos`. They judge what arrived, never how soon."""

import json

import pytest

from chaos.plan import DESTINATIONS, Fault, make_plan
from chaos.report import passed, report
from chaos.run import Run
from chaos.stack import Stack

pytestmark = pytest.mark.timeout(900)


def test_a_seed_decides_the_whole_plan():
    assert make_plan(7, 300, 30, 60) == make_plan(7, 300, 30, 60)
    one, other = make_plan(7, 300, 30, 60), make_plan(8, 300, 30, 60)
    assert one.faults != other.faults and one.stories != other.stories
    assert (sum(len(story.writes) for story in one.stories), len(one.faults)) == (300, 30)


def test_a_plan_starts_and_hits_only_what_its_kinds_need():
    plan = make_plan(1, 300, 60, 60, ["calls"])
    assert set(plan.services) == {"admin", "dispatch", "ems-sync", "heartbeat"}
    assert {fault.target for fault in plan.faults} <= {*plan.services, "central", "nats", "postgres"}
    assert {write.service for story in plan.stories for write in story.writes} == {"dispatch"}


@pytest.mark.parametrize("seed", range(5))
def test_fifteen_faults_hold_every_kind_and_a_pause_that_outlasts_a_lease(seed):
    faults = make_plan(seed, 100, 15, 40).faults
    assert {fault.action for fault in faults if fault.target in DESTINATIONS} == {"cut", "hang", "fail", "mute"}
    assert {fault.action for fault in faults if fault.target == "postgres"} == {"kill", "pause"}
    assert {fault.action for fault in faults if fault.target == "nats"} == {
        "kill",
        "pause",
        "wipe",
        "restore",
        "truncate",
    }
    assert {len(fault.members) for fault in faults if fault.action == "wipe"} == {1, 3}
    assert all(fault.seconds > 10 for fault in faults if fault.action == "pause")


async def test_nothing_is_lost_or_reordered_through_every_kind_of_fault(tmp_path):
    result = await Run(make_plan(1, 250, 15, 40, ["visits"]), Stack(tmp_path)).go(tmp_path / "targets.json")

    assert not result.verdict.broken, report(result)
    assert result.records >= 250 and len(result.faults) == 15
    assert {arrival.version.destination for arrival in result.arrived} == set(DESTINATIONS) - {"central", "gateway"}
    (group,) = json.loads((tmp_path / "targets.json").read_text())
    assert group["labels"] == {"job": "goldenhour"} and len(group["targets"]) >= 12


@pytest.mark.parametrize(("sabotage", "rule"), [("outbox", "lost"), ("ordering", "out of order")])
@pytest.mark.long
async def test_the_checker_fails_a_run_that_was_sabotaged(tmp_path, sabotage, rule):
    plan = make_plan(1, 50, 0, 1, ["visits"])
    plan.faults.append(Fault(0, 3, "cut", "warehouse"))  # Only a backlog can be taken in the wrong order.

    result = await Run(plan, Stack(tmp_path, sabotage=sabotage, compact=True)).go()

    assert rule in result.verdict.broken and not passed(result), report(result)
