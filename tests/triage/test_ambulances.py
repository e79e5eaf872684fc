"""From a crew's word to a triage card: who may know of the patient, and for how long."""

import asyncio
import uuid
from datetime import UTC, datetime, timedelta

import pytest

from goldenhour_chassis.database import Transaction
from goldenhour_contracts.base import Envelope
from goldenhour_contracts.cards import CardContent
from goldenhour_contracts.runs import PatientOffered
from goldenhour_triage import cards
from goldenhour_triage.ambulances import store
from tests.support.dispatching import open_centre
from tests.support.past_visits import schema_of
from tests.support.region import Region, change_site, minutes_from_now
from tests.support.runs import Runs
from tests.support.waiting import eventually

VITALS = {"systolic": 190, "diastolic": 105, "spo2": 94}
OLENA = {"family_name": "Shevchenko", "given_name": "Olena", "sex": "female", "national_id": "12345678901"}


class Department:
    """A hospital's site, which is H1 of a region that also has H2."""

    def __init__(self, site, region):
        self.site, self.runs = site, Runs(region.site)

    async def request(self, method, path, body=None, **options):
        return await self.site.api.request(method, f"/api/triage/{self.site.id}{path}", json=body, **options)

    async def send(self, method, path, body=None, **options):
        answer = await self.request(method, path, body, **options)
        assert answer.is_success, answer.text
        return answer.json()

    async def listed(self):
        return {it["run_key"]: it for it in (await self.send("GET", "/ambulances"))["ambulances"]}

    async def hears(self, key, holds=lambda it: True):
        async def heard():
            it = (await self.listed()).get(key)
            return it if it and holds(it) else None

        return await eventually(heard)

    async def forgets(self, key):
        async def gone():
            return key not in await self.listed()

        await eventually(gone)

    async def expect(self, **content):
        run = await self.runs.save(hospital_id="H1", complaint="Weak arm", vitals=VITALS, **content)
        await self.hears(run["key"])
        return run["key"]

    async def take(self, key, **body):
        return await self.request("PUT", f"/ambulances/{key}/visit", body)

    async def save(self, card, card_id=None, **changes):
        return await self.send("PUT", f"/cards/{card_id or uuid.uuid4()}", {"level": 2, **card, **changes})


@pytest.fixture(scope="module")
async def department(install):
    site, region = await install.new_site(), Region.of(await install.new_site())
    await change_site(site, national_id_scheme="pesel")
    await region.add_hospital("H1")
    await region.add_hospital("H2")
    await region.link("H1", site)
    return Department(site, region)


@pytest.fixture
async def sql(install):
    async with schema_of(install, "triage") as connection:
        yield connection


def refusal(answer):
    return answer.status_code, answer.json()["code"]


def test_a_card_without_a_crew_keeps_the_digest_that_earlier_releases_stored():
    card = CardContent(visit_id="v", level=3, vitals={"spo2": 97})
    assert cards.digest(card) == "a93777e0f3d6c95dd38bcde094d881fcd7d013c23658571d7b5aa2fd204f7270"


async def test_the_crews_word_reaches_the_card_and_two_patients_are_never_mixed(department):
    centre = await open_centre(department.runs.site, crews=("K1",))
    call = await centre.take(patient={"family_name": "Caller's guess"}, complaint={"chief": "Crash"})
    job = await centre.assign(call, "K1")
    key = (await department.runs.of_job(job))["key"]
    assert refusal(await department.take(key)) == (404, "ambulance-unknown"), "she is not sent here yet"
    await department.runs.choose(key, "H1")
    assert (await department.hears(key))["report"]["patient"]["family_name"] == "Caller's guess"

    async def write(record_id, **content):
        await centre.send("PUT", f"/calls/{call['id']}/records/{record_id}", {"assignment_id": job["id"], **content})

    first, second = uuid.uuid4(), uuid.uuid4()
    await write(first, vitals=VITALS)
    await write(second, patient={"family_name": "Bondar"}, history={"allergies": "Latex"})
    await department.hears(key, lambda it: it["report"]["patient"]["family_name"] is None)

    await centre.tap(job, "set_out", "on_scene", "transporting", "at_hospital")
    await department.hears(key, lambda it: it["state"] == "arrived")
    await write(first, vitals=VITALS, patient=OLENA, history={"allergies": "Penicillin"})
    await department.hears(key, lambda it: it["report"]["history"]["allergies"] == "Penicillin")

    one, other = [answer.json() for answer in await asyncio.gather(department.take(key), department.take(key))]
    assert one == other and one["ticket"]
    card = await department.save(one["card"])
    assert (card["patient"]["given_names"], card["patient"]["national_id_unverified"]) == (["Olena"], True)
    assert (card["history"]["symptoms"], card["vitals"]["systolic"]) == ("Crash", 190)
    mark = card["from_crew"]
    assert mark["call_sign"] == "K1" and mark["vitals_at"]
    assert set(mark["fields"]) == {"given_names", "family_name", "sex", "national_id", "symptoms", "allergies", *VITALS}

    measured = {"monitor": "bay-1", "fields": ["spo2"]}
    card = await department.save(card, card["id"], vitals={**VITALS, "systolic": 150}, measured=measured)
    assert set(mark["fields"]) - set(card["from_crew"]["fields"]) == {"systolic", "spo2"}
    registration = {"main_book_no": 1, "patient": {"family_name": "Shevchuk"}}
    await department.send("PUT", f"/visits/{one['visit_key']}/registration", registration)
    assert "family_name" not in (await department.send("GET", f"/cards/{card['id']}"))["from_crew"]["fields"]

    await write(first, vitals=VITALS, patient=OLENA, history={"allergies": "Penicillin, iodine"})
    await department.hears(key, lambda it: "iodine" in it["report"]["history"]["allergies"])
    visit = await department.send("GET", f"/visits/{one['visit_key']}")
    assert visit["ambulance"]["report"]["history"]["allergies"] == "Penicillin, iodine"
    assert visit["cards"][0]["history"]["allergies"] == "Penicillin", "a saved card changes only by a nurse's hand"


async def test_a_withdrawn_patient_is_forgotten_and_no_older_offer_brings_her_back(department, sql):
    key = await department.expect()
    number, offer = await sql.fetchrow("select number, offer from ambulances where run_key = $1", key)
    await department.runs.choose(key, "H2")
    await department.forgets(key)

    envelope = Envelope.model_construct(site=department.site.id, number=number)
    tx = Transaction(sql)
    await store.offered(tx, envelope, PatientOffered.model_validate_json(offer))
    await tx.flush()
    assert await sql.fetchval("select offer is null from ambulances where run_key = $1", key)
    assert refusal(await department.take(key)) == (409, "ambulance-withdrawn")
    assert refusal(await department.request("GET", f"/ambulances/{key}")) == (404, "ambulance-unknown")

    await department.runs.choose(key, "H1")
    await department.hears(key)


async def test_a_withdrawal_after_arrival_and_match_leaves_only_the_saved_card(department):
    key = await department.expect(times={"at_hospital": minutes_from_now(0)})
    taken = (await department.take(key)).json()
    card = await department.save(taken["card"])
    await department.runs.choose(key, "H2")
    await department.forgets(key)
    visit = await department.send("GET", f"/visits/{taken['visit_key']}")
    assert (visit["ambulance"]["state"], visit["ambulance"]["report"], visit["cards"]) == ("withdrawn", None, [card])


async def test_an_offer_that_nobody_takes_over_is_dropped_hours_after_arrival(department, sql):
    key = await department.expect(times={"at_hospital": minutes_from_now(0)})
    expires_at = await sql.fetchval("select expires_at from ambulances where run_key = $1", key)
    assert timedelta(hours=5) < expires_at - datetime.now(UTC) <= timedelta(hours=6)
    await sql.execute("update ambulances set expires_at = now() where run_key = $1", key)
    assert key not in await department.listed()
    assert refusal(await department.take(key)) == (404, "ambulance-unknown")
    await store.drop_expired(sql)
    assert await sql.fetchval("select offer is null from ambulances where run_key = $1", key)


async def test_undoing_a_match_takes_the_crews_values_off_every_card_also_a_late_one(department, sql):
    key, another = await department.expect(), await department.expect()
    ticketed = await department.send("PUT", f"/tickets/{uuid.uuid4()}", {})
    wrong = (await department.take(key, visit_key=ticketed["visit_key"])).json()
    assert (wrong["visit_key"], wrong["ticket"]) == (ticketed["visit_key"], ticketed["ticket"])
    assert refusal(await department.take(another, visit_key=wrong["visit_key"])) == (409, "visit-has-ambulance")
    assert refusal(await department.take(key, visit_key=str(uuid.uuid4()))) == (409, "ambulance-taken")
    assert refusal(await department.take(another, visit_key=str(uuid.uuid4()))) == (404, "visit-unknown")
    card = await department.save(wrong["card"], vitals={**VITALS, "temperature": 37.5})

    undo = f"/ambulances/{key}/visit?visit_key={wrong['visit_key']}"
    assert await department.send("DELETE", undo) == {"card_ids": [card["id"]]}
    late = await department.save(wrong["card"])
    assert await department.save(wrong["card"], late["id"]) == late, "a replay changes nothing"
    visit = await department.send("GET", f"/visits/{wrong['visit_key']}")
    assert visit["ambulance"] is None
    assert [
        (it["revision"], it["history"]["symptoms"], it["vitals"]["spo2"], it["from_crew"]["undone"])
        for it in visit["cards"]
    ] == [(2, "", None, True)] * 2
    assert visit["cards"][0]["vitals"]["temperature"] == 37.5
    assert (await department.send("GET", f"/cards/{late['id']}/revisions/1"))["vitals"]["spo2"] == 94

    right = (await department.take(key)).json()
    assert right["visit_key"] != wrong["visit_key"]
    assert await department.send("DELETE", undo) == {"card_ids": []}
    assert (await department.listed())[key]["visit_key"] == right["visit_key"], "a stale undo leaves the new match"


async def test_only_the_receiving_sites_nurses_see_her(department, install):
    key = await department.expect()
    elsewhere = Department(department.runs.site, department.runs)
    assert await elsewhere.listed() == {}
    assert refusal(await elsewhere.take(key)) == (404, "ambulance-unknown")
    clerk = await Region.of(department.site).sign_in(install, f"clerk-{uuid.uuid4().hex}", "reception")
    assert (await clerk.api.get(f"/api/triage/{department.site.id}/ambulances")).status_code == 403
