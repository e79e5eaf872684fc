"""Runs, reservations and offers as pure rules."""

import random
import uuid
from datetime import UTC, datetime, timedelta

import pytest

from goldenhour_chassis.audit_rules import Keys
from goldenhour_chassis.errors import Conflict, Invalid
from goldenhour_contracts.calls import EmergencyCall
from goldenhour_contracts.medical_records import MedicalRecord
from goldenhour_contracts.people import Author
from goldenhour_contracts.runs import Casualty, PatientOffered, RunContent
from goldenhour_hospital_finder.runs import following, life
from goldenhour_hospital_finder.runs.following import Told
from goldenhour_hospital_finder.runs.offers import offers

NOW = datetime(2026, 5, 4, 8, 15, tzinfo=UTC)
NURSE = Author(id="user:1", family_name="林")
KEY, CALL = uuid.UUID(int=1), uuid.UUID(int=2)
LINKS = {"H1": "north", "H2": "south", "H3": None, "H4": "north"}


def minutes(count):
    return NOW + timedelta(minutes=count)


def begun(**content):
    return life.begin(KEY, "run-1", RunContent(device_id="五甲92", **content), NOW)


def edited(run, at=NOW, **content):
    return life.edit(run, RunContent.model_validate({**run.model_dump(), **content}), at)


def ends(run):
    return [(it.hospital_id, it.end) for it in run.reservations]


def any_step(dice, run):
    hospital, stage = dice.choice([*LINKS, None]), dice.choice(["on_scene", "left_scene", "at_hospital", "back"])
    critical, at = dice.choice([True, False, None]), minutes(dice.randint(-500, 500))
    held = dice.choice([it.id for it in run.reservations] or [None])
    steps = {
        (lambda run, now: life.reserve(run, hospital, now)): 8,
        (lambda run, now: edited(run, now, hospital_id=hospital)): 3,
        (lambda run, now: edited(run, now, times={**run.times, stage: at})): 2,
        (lambda run, now: edited(run, now, times={})): 2,
        (lambda run, now: edited(run, now, casualty={"critical": critical})): 5,
        (lambda run, now: life.acknowledge(run, held, NURSE, now) if held else run): 6,
        life.cancel: 0.4,
    }
    return dice.choices(list(steps), list(steps.values()))[0]


@pytest.mark.parametrize("seed", range(4))
def test_whatever_happens_one_hospital_at_most_expects_the_patient_and_it_is_the_chosen_one(seed):
    dice, seen_ends = random.Random(seed), set()
    for _ in range(40):
        run, offered_to, expecting, acknowledged_critical = begun(), None, {}, False
        for minute in range(30):
            step, before = any_step(dice, run), run
            try:
                run = step(run, minutes(minute))
            except Conflict:
                continue
            assert step(run, minutes(minute + 1)) == run, "a repeat changes nothing"

            held = [it for it in run.reservations if it.ended_at is None]
            assert [it.hospital_id for it in held] in ([], [run.hospital_id])
            assert not held or not (run.cancelled_at or run.times.keys() & {"at_hospital", "back"})
            assert len({it.id for it in run.reservations}) == len(run.reservations)
            assert all(it.made_at <= it.ended_at <= minutes(minute) for it in run.reservations if it.ended_at)
            assert all(it in run.reservations for it in before.reservations if it.ended_at), "history stays"
            seen_ends |= {it.end for it in run.reservations}

            was = life.active(before)
            if held and held[0].acknowledged_at and not (was and was.acknowledged_at):
                acknowledged_critical = bool(run.casualty.critical)
            assert not (held and held[0].acknowledged_at and run.casualty.critical) or acknowledged_critical

            events, offered_to = offers("region", before, run, offered_to, LINKS.get(run.hospital_id))
            assert run != before or events == []
            for site, event in events:
                if isinstance(event, PatientOffered) and event.reservation.end is None:
                    expecting[site] = event
                else:
                    expecting.pop(site, None)
            told = {site: (event.reservation, event.casualty) for site, event in expecting.items()}
            assert told == {LINKS[it.hospital_id]: (it, run.casualty) for it in held if LINKS[it.hospital_id]}
    assert seen_ends == {None, "arrived", "moved", "cancelled"}


def test_another_hospital_moves_a_reservation_but_makes_none():
    assert edited(begun(), hospital_id="H1").reservations == []
    moved = edited(life.reserve(begun(), "H1", NOW), hospital_id="H2")
    assert ends(moved) == [("H1", "moved"), ("H2", None)]
    assert ends(edited(moved, hospital_id=None)) == [("H1", "moved"), ("H2", "cancelled")]


def test_a_reservation_after_arrival_is_stored_as_ended():
    assert ends(life.reserve(begun(times={"at_hospital": minutes(-5)}), "H1", NOW)) == [("H1", "arrived")]


def test_an_arrival_that_is_taken_back_tells_the_hospital_again():
    run = edited(life.reserve(begun(), "H1", NOW), times={"at_hospital": NOW})
    assert ends(edited(run, minutes(5), times={})) == [("H1", "arrived"), ("H1", None)]
    for quiet in (edited(run, minutes(720), times={}), edited(run, times={"back": NOW})):
        assert ends(quiet) == [("H1", "arrived")]


def test_a_reservation_that_nobody_ends_lapses_and_can_be_made_again():
    run = life.reserve(begun(), "H1", NOW)
    assert life.lapse(run, minutes(719)) == run
    again = life.reserve(life.lapse(run, minutes(720)), "H1", minutes(721))
    assert ends(again) == [("H1", "cancelled"), ("H1", None)]


def test_a_clients_own_keys_put_no_other_record_in_the_audit_trail():
    others = {"key": str(CALL), "五": '"}', "more": [{"as_sent": {"card_id": str(CALL)}, "visit_key": str(CALL)}]}
    run, keys = begun(as_sent={"others": others}).model_dump_json(), Keys()
    keys.add_from(f"[{run},{run}]".encode())
    assert keys.visits == {str(KEY)}
    assert str(CALL) not in keys.cards


def test_an_acknowledgement_of_a_patient_who_has_since_become_critical_is_refused():
    run = edited(life.reserve(begun(), "H1", NOW), casualty={"critical": True})
    with pytest.raises(Conflict, match="became-critical"):
        life.acknowledge(run, run.reservations[0].id, NURSE, NOW, seen_critical=False)


def test_a_site_whose_link_has_ended_is_told_to_forget_the_patient():
    run = life.reserve(begun(), "H1", NOW)
    events, offered_to = offers("region", run, edited(run, complaint="Fall"), "north", None)
    assert ([(site, event.type_name()) for site, event in events], offered_to) == ([("north", "withdrawn")], None)


def test_readings_keep_their_time_until_they_change_and_are_never_from_the_future():
    run = begun(vitals={"spo2": 0}, vitals_at=minutes(600))
    assert run.vitals_at == NOW
    assert edited(run, minutes(5), vitals_at=None).vitals_at == NOW
    assert edited(run, minutes(5), vitals={"spo2": 90}, vitals_at=None).vitals_at == minutes(5)
    assert edited(run, minutes(5), vitals={"spo2": 90}).vitals_at == minutes(5), "the old time was only sent back"
    assert edited(run, vitals={}).vitals_at is None


def test_ages_must_be_in_order():
    with pytest.raises(Invalid, match="ages-reversed"):
        begun(casualty={"age_from": 65, "age_to": 18})


class Job:
    """One assignment, and the run that follows it."""

    def __init__(self, **call):
        self.told, self.revision, self.run, self.call, self.job = Told(), 0, None, {}, {}
        self.call_says(**call)

    def _follow(self, told):
        self.run, self.told = following.follow(self.run, self.told, told, minutes(1), minutes(2)), told

    def call_says(self, job=(), **content):
        self.call, self.job, self.revision = {**self.call, **content}, {**self.job, **dict(job)}, self.revision + 1
        usual = {"id": KEY, "crew_id": "K1", "call_sign": "K1", "slot": 0, "stage": "assigned", "times": {}}
        times = {"received_at": NOW, "saved_at": NOW, "stage_since": NOW}
        call = EmergencyCall(
            id=CALL,
            number=1,
            revision=self.revision,
            stage="assigned",
            assignments=[usual | self.job],
            **times,
            **self.call,
        )
        self.run = self.run or following.run_of_job(call, call.assignments[0], NOW)
        self._follow(following.told_by_call(self.told, call, call.assignments[0], first_patient=True))

    def record_says(self, revision, **content):
        facts = {"crew_id": "K1", "slot": 0, "received_at": NOW}
        usual = {"id": CALL, "call_id": CALL, "assignment_id": KEY, "saved_at": NOW, "saved_by": NURSE, "job": facts}
        self._follow(following.told_by_record(self.told, MedicalRecord(revision=revision, **usual, **content)))


def test_what_the_crew_chose_or_corrected_outlasts_news_of_something_else():
    job = Job(patient={"age_years": 40, "sex": "male"})
    chosen = Casualty(sex="male", age_from=70, age_to=70, critical=True, needs=["stroke"])
    job.run = life.reserve(edited(job.run, casualty=chosen), "H1", NOW)
    job.call_says(complaint={"chief": "Weak arm"}, job={"times": {"on_scene": NOW}})
    job.record_says(1, vitals={"systolic": 190})
    assert (job.run.casualty, ends(job.run)) == (chosen, [("H1", None)])
    assert (job.run.complaint, job.run.vitals.systolic, job.run.vitals_at) == ("Weak arm", 190, minutes(1))


def test_the_record_outranks_the_call_and_an_older_revision_changes_nothing():
    job = Job(patient={"age_months": 3})
    assert job.run.casualty.age_to == 0
    job.record_says(2, patient={"birth_date": "2020-05-05"}, corrected_times={"on_scene": minutes(-3)})
    job.call_says(patient={"age_years": 30}, job={"times": {"on_scene": NOW}})
    job.record_says(1, patient={"age_years": 99})
    assert (job.run.casualty.age_from, job.run.times) == (5, {"on_scene": minutes(-3)})


def test_a_second_crew_at_several_casualties_does_not_take_the_first_patients_age():
    assert Job(patient={"age_years": 4}, casualties=3, job={"slot": 1}).run.casualty.age_from is None
    assert Job(patient={"age_years": 4}, casualties=1, job={"slot": 1}).run.casualty.age_from == 4


@pytest.mark.parametrize(
    ("news", "end"),
    [
        ({"times": {"transporting": NOW}}, None),
        ({"times": {"at_hospital": NOW}}, "arrived"),
        ({"times": {"transporting": NOW, "returning": NOW}}, "arrived"),
        ({"times": {"on_scene": NOW, "returning": NOW}}, "cancelled"),
        ({"released": "finished", "released_at": NOW}, "cancelled"),
        ({"released": "diverted", "released_at": NOW}, "cancelled"),
        ({"released": "cancelled", "released_at": NOW}, "cancelled"),
    ],
)
def test_no_job_ends_with_a_hospital_still_waiting(news, end):
    job = Job()
    job.run = life.reserve(job.run, "H1", NOW)
    job.call_says(job=news)
    assert ends(job.run) == [("H1", end)]
