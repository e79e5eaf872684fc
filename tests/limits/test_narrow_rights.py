"""What a tracker's token and a client of /emoc/ may not do."""

from urllib.parse import quote

from tests.support.dispatching import open_centre
from tests.support.runs import Runs


async def test_a_trackers_token_sends_only_for_its_own_device(install, site):
    made = await site.api.post(
        f"/api/admin/sites/{site.id}/tokens", json={"name": "T", "role": "tracker", "device_id": "A"}
    )
    token, url = made.json()["token"], f"/api/finder/{site.id}"
    tracker, place = install.client(token), {"latitude": 22.6, "longitude": 120.3, "at": "2026-01-01T10:00:00Z"}

    own = await install.client().get(f"{url}/osmand", params={"token": token, "id": "A", "lat": 22, "lon": 120})
    others = [
        await install.client().get(f"{url}/osmand", params={"token": token, "id": "B", "lat": 22, "lon": 120}),
        await tracker.post(f"{url}/positions/batch", json={"positions": [{"device_id": it, **place} for it in "AB"]}),
    ]

    assert own.status_code == 200
    assert [answer.json()["code"] for answer in others] == ["other-device"] * 2
    assert [fix["device_id"] for fix in (await site.api.get(f"{url}/positions")).json()["positions"]] == ["A"]


async def test_an_emoc_client_cannot_cancel_the_run_of_a_job(install, site):
    centre, runs = await open_centre(site, ("K1",)), Runs(site)
    run = await runs.of_job(await centre.assign(await centre.take(), "K1"))

    answer = await install.client(install.token("crew", site.id)).delete(f"/emoc/ePCR/{quote(run['id'], safe='')}")

    assert answer.status_code == 409
    assert (await runs.get(run))["cancelled_at"] is None
