"""`make schemathesis`: generated requests to every route of a new install, which can reach nothing but itself."""

import argparse
import asyncio
import json
import os
import socket
import sys
import uuid
from collections import Counter
from pathlib import Path

from tests.support.dispatching import open_centre
from tests.support.install import Install
from tests.support.region import Region
from tests.support.runs import Runs
from tests.support.wards import Wards

RESULTS = Path("test-results/schemathesis").absolute()
ENDLESS = "/live$"


async def known_records(install: Install) -> dict[str, str]:
    """By the name of a path's parameter, with the step before it where that matters."""
    site = await install.new_site()
    card = await site.save_card(patient={"family_name": "Nowak"})
    centre, wards = await open_centre(site), Wards(site, site.api)
    call = await centre.take()
    job = await centre.assign(call, "K1")
    ward = await wards.add_ward("ICU")
    await wards.add_bed("B1")
    await Region.of(site).add_hospital("H1")
    run = await Runs(site).save(hospital_id="H1")
    return {
        "site": site.id,
        "card_id": card["id"],
        "record": card["id"],
        "visit_key": card["visit_key"],
        "revision": "1",
        "call_id": call["id"],
        "assignment_id": job["id"],
        "crew_id": "K1",
        "record_id": str(uuid.uuid4()),
        "facilities/id": "F1",
        "ward_id": ward["id"],
        "bed_id": "B1",
        "admission_id": (await wards.admit("B1"))["id"],
        "hospital_id": "H1",
        "key": run["key"],
        "ePCR_id": run["id"],
        "destinations/name": "his",
        "monitors/name": "bay",
        "table": "ward_type",
    }


def report(answers: list[dict]) -> bool:
    failed = Counter((it["operation"], it["status"], it["answer"]) for it in answers if it["status"] >= 500)
    operations = {it["operation"] for it in answers}
    served = {it["operation"] for it in answers if it["status"] < 300}
    print(f"{len(answers):,} requests to {len(operations)} operations, of which {len(served)} also answered 2xx.")
    print(dict(sorted(Counter(it["status"] for it in answers).items())))
    for (operation, status, answer), count in failed.items():
        print(f"{count} x {status} {operation}: {answer}")
    print(f"The answers and the install's log are in {RESULTS}.")
    return bool(answers) and not failed


async def main(program: str, seed: int, examples: int, more: list[str]) -> bool:
    RESULTS.mkdir(parents=True, exist_ok=True)
    answers = RESULTS / "answers.jsonl"
    answers.write_text("")
    async with Install(env={"GOLDENHOUR_SERIAL_FOLDER": str(RESULTS / "no-devices")}) as install:
        known = await known_records(install)
        (RESULTS / "openapi.json").write_bytes((await install.owner.get("/openapi.json", timeout=200)).content)
        variables = {
            "PATH": os.environ["PATH"],
            "SCHEMATHESIS_HOOKS": str(Path(__file__).with_name("hooks.py")),
            "KNOWN_RECORDS": json.dumps(known),
            "SEED": str(seed),
            "ANSWERS": str(answers),
            "TOKEN": install.owner_token,
            "SITE_TOKEN": install.token("owner", known["site"]),
        }
        process = await asyncio.create_subprocess_exec(
            *(program, "run", "openapi.json", "--url", install.url, "--generation-with-security-parameters", "false"),
            *("--checks", "not_a_server_error", "--phases", "fuzzing", "--mode", "all", "--continue-on-failure"),
            *("--seed", str(seed), "--max-examples", str(examples), "--no-shrink", "--generation-database", "none"),
            *("--exclude-path-regex", ENDLESS, "--suppress-health-check", "all", "--request-timeout", "90"),
            *("--max-redirects", "0", "--warnings", "off", *more),
            env=variables,
            cwd=RESULTS,
        )
        try:
            status = await process.wait()
        finally:
            if process.returncode is None:
                process.kill()
            (RESULTS / "install.log").write_text(install.log_text())
    return report([json.loads(line) for line in answers.read_text().splitlines()]) and status == 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other arguments go to schemathesis.")
    parser.add_argument("program")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--examples", type=int, default=15, help="for each operation")
    given, rest = parser.parse_known_args()
    if [name for _, name in socket.if_nameindex()] != ["lo"]:
        sys.exit("Generated settings name any host, so this runs only where there is no network: `make schemathesis`.")
    sys.exit(not asyncio.run(main(str(Path(given.program).absolute()), given.seed, given.examples, rest)))
