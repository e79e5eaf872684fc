"""`make fixture RELEASE=COMMIT`: runs that commit's own code, and keeps what it stored and answered."""

import asyncio
import json
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

import asyncpg

from goldenhour.data_folder import DataFolder
from goldenhour.local.binaries import find_postgres
from goldenhour_chassis.stored_format import newest_in
from tests.support.browser import WEB, chromium
from tests.support.install import Install
from tests.support.outside import CHECKOUT
from tests.upgrades import fixture
from tests.upgrades.records import Records
from tests.upgrades.tablets import queue_work

MOMENTARY = {"backlog"}
"""Fields that say how things stand at the time of asking, and are no stored data."""


def run(*command: object, **options: Any) -> bytes:
    return subprocess.run([str(each) for each in command], check=True, stdout=subprocess.PIPE, **options).stdout


def unpack_release(commit: str, folder: Path) -> dict[str, str]:
    """Builds its web app too, with today's packages. Gives the environment in which its code runs."""
    folder.mkdir()
    run("tar", "-x", "-C", folder, input=run("git", "archive", commit, cwd=CHECKOUT))
    (folder / "web" / "node_modules").symlink_to(WEB / "node_modules")
    run("npm", "run", "--silent", "build", cwd=folder / "web")
    roots = [*(folder / name for name in ("chassis", "cli", "contracts", "formats")), *folder.glob("services/*")]
    env = {"PYTHONPATH": os.pathsep.join(map(str, roots))}
    where = run(sys.executable, "-c", "import goldenhour_triage as it; print(it.__file__)", env=os.environ | env)
    assert where.decode().startswith(str(folder)), "the release's own code would not run"
    return env


def lasting(answer: Any) -> Any:
    if isinstance(answer, dict):
        return {name: lasting(value) for name, value in answer.items() if name not in MOMENTARY}
    return [lasting(each) for each in answer] if isinstance(answer, list) else answer


async def dump(url: str) -> str:
    """Plain statements, which need no psql to load."""
    program = (await find_postgres()).folder / "pg_dump"
    text = await asyncio.to_thread(run, program, "--column-inserts", "--no-owner", "--no-privileges", url)
    return re.sub(r"(?m)^(\\(un)?restrict .*|SET transaction_timeout .*)\n", "", text.decode())


async def make(commit: str, env: dict[str, str], scratch: Path, target: Path) -> None:
    async with fixture.outside(scratch) as outside, Install(scratch / "data", env=env) as install:
        secrets = DataFolder(install.data).secrets()
        port = (install.data / "postgres" / "postmaster.pid").read_text().splitlines()[3]
        url = f"postgresql://goldenhour:{secrets.postgres_password}@127.0.0.1:{port}/goldenhour?sslmode=disable"
        database, locker = await asyncpg.connect(url), await asyncpg.connect(url)
        records = Records(install, outside, database)
        await records.save_all()
        async with chromium() as browser:
            outbox = await queue_work(browser, records)
        await records.settled()
        cards = await records.leave_unfinished(locker)

        deliveries = await records.deliveries()
        waiting = [path for path, state in deliveries.items() if state in ("waiting", "sending")]
        requests = [*records.requests, *(path for path in deliveries if path not in waiting)]
        answers = {request: lasting(await fixture.ask(install.owner, request)) for request in requests}
        sql = await dump(url)
        about = {
            "commit": commit,
            "format": await newest_in(url),
            "note": "Everything here is fictional. The keys and tokens are test keys, and open nothing else.",
            "keys": {name: asdict(secrets)[name] for name in ("signing_key", "verify_key", "secret_keys")},
            "credentials": records.credentials,
            "addresses": outside.addresses(),
            "unsent_cards": cards,
            "waiting_deliveries": waiting,
        }
        for connection in (database, locker):
            await connection.close()

    texts = {fixture.DUMP: sql, fixture.ANSWERS: json.dumps(answers, ensure_ascii=False, indent=1)}
    texts |= {name: (scratch / name.removesuffix(".xz")).read_text() for name in (fixture.CENTRAL, fixture.GATEWAY)}
    for name, text in texts.items():
        assert not [path for path in (scratch, CHECKOUT) if str(path) in text], f"{name} names a path of this machine"
    assert fixture.SECRET not in sql, "a secret is stored in the clear"
    target.mkdir(parents=True)
    for name, text in texts.items():
        fixture.pack(target / name, text)
    for name, content in ((fixture.ABOUT, about), (fixture.OUTBOX, outbox)):
        (target / name).write_text(json.dumps(content, ensure_ascii=False, indent=1) + "\n")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("Name the release: make fixture RELEASE=COMMIT")
    commit = run("git", "rev-parse", "--short=7", f"{sys.argv[1]}^{{commit}}", cwd=CHECKOUT).decode().strip()
    if (target := fixture.RELEASES / commit).exists():
        sys.exit(f"{target} exists, and a release's fixture is never made again.")
    with tempfile.TemporaryDirectory(prefix="goldenhour-fixture-") as name:
        scratch = Path(name)
        scratch.chmod(0o755)  # Under root, PostgreSQL runs as another user.
        asyncio.run(make(commit, unpack_release(commit, scratch / "release"), scratch, target))
    print(f"Wrote {target}")


if __name__ == "__main__":
    main()
