"""The rules of the advice, without I/O."""

from collections import Counter
from datetime import UTC, datetime
from random import Random
from uuid import UUID

import pytest

from bench.simulation.report import simulate
from goldenhour_contracts.hospitals import BUILT_IN_CAPABILITIES as NEEDS
from goldenhour_contracts.hospitals import CapacityReport, Diversion, ReceivingHospital
from goldenhour_contracts.runs import Casualty
from goldenhour_hospital_finder.advice.answers import shortlist
from goldenhour_hospital_finder.advice.ranking import Candidate, demand_of, rank
from goldenhour_hospital_finder.advice.spreading import spread
from goldenhour_hospital_finder.advice.travel import Travel

NOON = datetime(2026, 5, 4, 12, tzinfo=UTC)


def hospital(name, minutes, can=(), grade="advanced", diverts=None, stale=False, inbound=0, **figures):
    listed = ReceivingHospital(id=name, name=name, revision=1, grade=grade, capabilities=list(can))
    report = CapacityReport(hospital_id=name, at=NOON, **figures) if figures else None
    diversion = Diversion.model_construct(id=UUID(int=1), needs=diverts)
    return Candidate(
        listed, Travel(minutes, minutes, True), report, stale, [] if diverts is None else [diversion], inbound
    )


def demand(*needs, **casualty):
    return demand_of(Casualty(needs=list(needs), **casualty), NEEDS)


def order(candidates, wanted):
    return [each.candidate.hospital.id for each in rank(candidates, wanted)]


def worlds():
    for seed in range(150):
        random = Random(seed)
        candidates = [
            hospital(
                f"H{number}",
                random.uniform(1, 90),
                random.sample(NEEDS, random.randint(0, 5)),
                random.choice(["general", "intermediate", "advanced", None]),
                random.choice([None, None, None, [], random.sample(NEEDS, 1)]),
                random.random() < 0.2,
                random.randrange(4),
                **random.choice([{}, {"full": True}, {"wait_minutes": seed}, {"waiting_to_be_seen": number}]),
            )
            for number in range(random.randint(1, 9))
        ]
        age = random.choice([None, 4, 17, 18, 80])
        yield random, candidates, demand(*random.sample(NEEDS[:4], seed % 3), critical=seed % 4 == 0, age_to=age)


def test_everybody_is_ranked_the_able_first_and_then_by_time_in_whatever_order_they_come():
    for random, candidates, wanted in worlds():
        ranked = rank(candidates, wanted)
        able = [each for each in ranked if each.able]
        assert len(ranked) == len(candidates)
        assert ranked[: len(able)] == sorted(able, key=lambda each: each.minutes)
        assert order(random.sample(candidates, len(candidates)), wanted) == order(candidates, wanted)
        for listed, _, report, stale, diversions, *_ in (each.candidate for each in able):
            assert set(wanted.needs) <= set(listed.capabilities)
            assert not (report and report.full and not stale)
            assert all(each.needs and set(each.needs).isdisjoint(wanted.needs) for each in diversions)


def test_a_hospital_that_is_not_able_says_first_what_it_lacks():
    for _, candidates, wanted in worlds():
        for each in shortlist(rank(candidates, wanted), wanted, 9, None):
            assert each.able != (each.reasons[0].code in ("diverting", "diverting_need", "lacks", "full", "low_grade"))


def test_a_longer_drive_or_another_ambulance_never_lifts_a_hospital():
    for _, (first, *others), wanted in worlds():
        before = order([first, *others], wanted).index("H0")
        for worse in ({"inbound": first.inbound + 1}, {"travel": Travel(first.travel.minutes + 5, 1, True)}):
            assert order([first._replace(**worse), *others], wanted).index("H0") >= before


def test_kamera_values_change_nothing():
    for random, candidates, wanted in worlds():
        values = {"kamera": {"A01": random.randrange(99), "Light": random.randrange(4)}}
        with_them = [each._replace(report=each.report and each.report.model_copy(update=values)) for each in candidates]
        assert [each[1:] for each in rank(with_them, wanted)] == [each[1:] for each in rank(candidates, wanted)]


@pytest.mark.parametrize("silence", [{}, {"stale": True, "waiting_to_be_seen": 0}, {"kamera": {"A01": 0}}])
@pytest.mark.parametrize("usual", [20, 120])
def test_silence_is_not_taken_for_an_empty_department(silence, usual):
    assert order([hospital("A", 10, **silence), hospital("B", 9, wait_minutes=usual)], demand()) == ["B", "A"]


def test_the_wait_outweighs_the_drive_unless_the_patient_passes_the_queue():
    near_and_far = [hospital("near", 5, wait_minutes=60), hospital("far", 25, wait_minutes=0)]
    assert order(near_and_far, demand()) == ["far", "near"]
    assert order(near_and_far, demand(critical=True)) == ["near", "far"]


def test_when_nobody_is_able_the_least_unfit_is_first():
    candidates = [
        hospital("closed", 1, ["stroke"], diverts=[]),
        hospital("lacking", 2),
        hospital("full", 30, ["stroke"], full=True),
    ]
    assert order(candidates, demand("stroke")) == ["full", "lacking", "closed"]


@pytest.mark.parametrize(
    ("wanted", "first"),
    [
        (demand("snake bite"), "near"),
        (demand(age_from=17, age_to=17), "far"),
        (demand(age_from=16, age_to=64), "near"),
        (demand(critical=True), "far"),
        (demand("stroke", critical=True), "near"),
    ],
)
def test_need_age_and_severity_decide_who_is_able(wanted, first):
    assert order([hospital("near", 2, ["stroke"], "general"), hospital("far", 30, NEEDS)], wanted)[0] == first


def test_the_nearest_and_the_chosen_are_listed_however_they_rank():
    candidates = [hospital("near", 1), hospital("A", 9, NEEDS), hospital("B", 10, NEEDS), hospital("chosen", 50)]
    listed = shortlist(rank(candidates, demand("stroke")), demand("stroke"), 1, "chosen")
    assert [(each.rank, each.id) for each in listed] == [(1, "A"), (3, "near"), (4, "chosen")]


def test_every_casualty_of_an_incident_has_one_place_and_none_at_a_closed_hospital_while_another_is_open():
    for random, candidates, wanted in worlds():
        counts = {0: random.randint(1, 30), 1: random.randint(1, 30)}
        shares = spread(candidates, [(demand(), counts[0]), (wanted, counts[1])])
        assert {group: sum(each.patients for each in shares if each.group == group) for group in counts} == counts
        if not all(each.shortfall.closed for each in rank(candidates, wanted)):
            assert not any(each.judged.shortfall.closed for each in shares)


def test_the_only_trauma_centre_is_filled_first_but_not_swamped():
    candidates = [hospital("centre", 10, NEEDS, wait_minutes=0), hospital("other", 10, [], wait_minutes=0)]
    for casualties, expected in ((8, {"centre": 8}), (20, {"centre": 12, "other": 8})):
        shares = spread(candidates, [(demand("major_trauma", critical=True), casualties)])
        assert {each.judged.candidate.hospital.id: each.patients for each in shares} == expected


def test_each_choice_in_the_simulation_treats_the_same_patients_once():
    nearest, *others = (Counter(patient for patient, _ in day.treated) for day in simulate(1, 0.1, 10).values())
    assert set(nearest.values()) == {1}
    assert others == [nearest, nearest]
