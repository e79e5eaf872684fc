"""The `goldenhour` command. Each subcommand imports what it needs only when it runs, so that all start quickly."""

import errno
import os
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Argument, Option

from goldenhour import catalogue, monitor_commands
from goldenhour.backups import commands as backups
from goldenhour.doctor.command import doctor
from goldenhour.refusal import Refusal
from goldenhour.second_factor import reset_second_factor

DEFAULT_DATA = Path(".goldenhour")
DEFAULT_PORT = 8080

app = typer.Typer(
    help="Goldenhour, an open emergency-care platform.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,  # they would print local variables, which hold secrets
    rich_markup_mode=None,
)
app.add_typer(monitor_commands.app, name="monitor")
app.command()(doctor)
app.add_typer(backups.app)
app.command("reset-second-factor")(reset_second_factor)


@app.command()
def up(
    data: Annotated[Path, Option(metavar="DIR", help="The data folder.")] = DEFAULT_DATA,
    port: Annotated[int | None, Option(min=0, max=65535, help="Default 8080; with --once, a free one.")] = None,
    demo: Annotated[bool, Option("--demo", help="Add simulators, then triage a patient and dispatch a call.")] = False,
    once: Annotated[bool, Option("--once", help="Exit after the demo: 0 only if every delivery arrived.")] = False,
    split: Annotated[bool, Option("--split", help="Give each service its own process.")] = False,
    host: Annotated[str, Option(help="Where to listen. Anything but loopback means HTTPS.")] = "127.0.0.1",
    cert: Annotated[Path | None, Option(metavar="FILE", help="A PEM certificate, instead of the local CA's.")] = None,
    key: Annotated[Path | None, Option(metavar="FILE", help="That certificate's key.")] = None,
    tls_name: Annotated[list[str] | None, Option(help="A further name for the local CA's certificate.")] = None,
    https: Annotated[bool, Option("--https", help="Serve HTTPS on loopback too.")] = False,
    plain_http: Annotated[bool, Option("--plain-http", help="Serve plain HTTP, behind a proxy that adds TLS.")] = False,
    subscriber_port: Annotated[int | None, Option(min=1, max=65535, help="Open NATS to subscribers, by TLS.")] = None,
    backup_dir: backups.BackupDir = None,
    backup_every: backups.BackupEvery = None,
    backup_keep: backups.BackupKeep = None,
    backup_passphrase_file: backups.PassphraseFile = None,
) -> None:
    """Run a whole install: NATS, PostgreSQL, every service and the web app."""
    with catalogue.importing():
        from goldenhour.backups.schedule import Schedule
        from goldenhour.data_folder import DataFolder
        from goldenhour.front_door.entrance import Entrance, EntranceFlags
        from goldenhour.lifetime import run_until_stopped
        from goldenhour.up.demo_rules import check_demo
        from goldenhour.up.folder_format import check_folder
        from goldenhour.up.installation import Installation

    if port is None:
        port = 0 if once else DEFAULT_PORT
    if demo:
        os.environ.setdefault("GOLDENHOUR_LOG_LEVEL", "WARNING")  # routine lines would bury the receipts
    flags = EntranceFlags(host, port, cert, key, https, plain_http, tuple(tls_name or ()), subscriber_port)
    schedule = Schedule.of(backup_dir, backup_every, backup_keep, backup_passphrase_file)
    folder = DataFolder(data)
    os.environ.setdefault("GOLDENHOUR_SERIAL_FOLDER", str(folder.path / "serial"))
    os.environ.setdefault("GOLDENHOUR_MONITOR_TLS_FOLDER", str(folder.path / "monitor-tls"))
    with folder.held():
        check_folder(folder)
        warnings = check_demo(folder, demo=demo, public=flags.is_public)
        entrance = Entrance(flags, folder.tls)
        installation = Installation(
            folder, entrance, folder.prepare(), warnings, demo=demo, once=once, split=split, backups=schedule
        )
        raise typer.Exit(run_until_stopped(installation.run(), status_if_stopped=1 if once else 0))


@app.command()
def run(
    services: Annotated[list[str] | None, Argument(metavar="SERVICE...", help="Their names, or all.")] = None,
    web: Annotated[bool, Option("--web", help="Serve the web app too, or with no service, alone.")] = False,
    host: Annotated[str | None, Option(help="Instead of GOLDENHOUR_HOST.")] = None,
    port: Annotated[int | None, Option(min=0, max=65535, help="Instead of GOLDENHOUR_PORT.")] = None,
    until_stdin_closes: Annotated[bool, Option("--until-stdin-closes", hidden=True)] = False,
) -> None:
    """Run services in one process, on the NATS and PostgreSQL named in GOLDENHOUR_* variables."""
    names = catalogue.chosen(services or ())
    if not names and not web:
        raise Refusal(f"Name a service to run: {', '.join(catalogue.NAMES)}, or all.")

    with catalogue.importing():
        from goldenhour.lifetime import run_until_stopped
        from goldenhour.run import run

    overrides = {name: value for name, value in (("host", host), ("port", port)) if value is not None}
    raise typer.Exit(run_until_stopped(run(names, web=web, overrides=overrides), with_stdin=until_stdin_closes))


@app.command()
def token(
    role: Annotated[str, Option(help="Such as owner, admin, nurse, dispatcher, crew, tracker or privacy.")],
    site: Annotated[str | None, Option(help="The site's id. An owner's token without it is for every site.")] = None,
    name: Annotated[str, Option(help="Signs the records that the token writes.")] = "API",
    data: Annotated[
        Path | None, Option(metavar="DIR", help="The data folder. Default: GOLDENHOUR_SIGNING_KEY, else .goldenhour.")
    ] = None,
) -> None:
    """Print an API token. It works while the install is down."""
    from goldenhour.data_folder import DataFolder
    from goldenhour.offline_tokens import list_token, sign_token

    if data is None and (signing_key := os.environ.get("GOLDENHOUR_SIGNING_KEY")):
        signed, listed = sign_token(signing_key, role, site, name), False
    else:
        folder = DataFolder(data or DEFAULT_DATA)
        signed = sign_token(folder.secrets().signing_key, role, site, name)
        listed = list_token(folder, signed)
    print(signed)
    # Only for a person: a script that merges the two streams must get the token alone.
    if not listed and sys.stderr.isatty():
        print("The token works, but admin does not list it: POST /api/admin/tokens/self with it.", file=sys.stderr)


@app.command("setup-link")
def print_setup_link(
    url: Annotated[str | None, Option(help="Where browsers reach the install. Default: where `up` serves it.")] = None,
    data: Annotated[
        Path | None, Option(metavar="DIR", help="The data folder. Default: GOLDENHOUR_SIGNING_KEY, else .goldenhour.")
    ] = None,
) -> None:
    """Print a link that makes a new install's first account. It lasts a day, or until an account exists."""
    from goldenhour.configuration import config_faults_refused
    from goldenhour.data_folder import DataFolder
    from goldenhour.setup_link import setup_link

    if data is not None or not (signing_key := os.environ.get("GOLDENHOUR_SIGNING_KEY")):
        folder = DataFolder(data or DEFAULT_DATA)
        signing_key, url = folder.secrets().signing_key, url or (folder.running() or {}).get("url")
    if not url:
        raise Refusal("Say where browsers reach the install, as in --url https://sor.hospital.example.")
    with config_faults_refused():
        print(setup_link(url, signing_key))


@app.command()
def keys() -> None:
    """Print new keys for `goldenhour run`, as variables. `up` makes its own."""
    from goldenhour.data_folder import Secrets

    secrets = Secrets.generate()
    for name in ("signing_key", "verify_key", "secret_keys"):
        print(f"GOLDENHOUR_{name.upper()}={getattr(secrets, name)}")


@app.command()
def provision(
    target: Annotated[Literal["compose", "kubernetes"], Argument(metavar="compose|kubernetes")],
    folder: Annotated[Path, Argument(metavar="DIR", help="Keeps the secrets. Use the same one every time.")],
    name: Annotated[list[str], Option(help="The host name by which browsers reach the install; may be repeated.")],
    cert: Annotated[Path | None, Option(metavar="FILE", help="A PEM certificate for browsers to see.")] = None,
    key: Annotated[Path | None, Option(metavar="FILE", help="That certificate's key.")] = None,
) -> None:
    """Write a deployment's secrets, certificates and permissions. A later run keeps the secrets and renews the rest."""
    from goldenhour.front_door.https import Pair
    from goldenhour.provision import compose, kubernetes
    from goldenhour.provision.vault import Vault

    if (cert is None) != (key is None):
        raise Refusal("--cert and --key go together.")
    vault = Vault(folder, name, Pair(cert, key) if cert and key else None)
    (compose if target == "compose" else kubernetes).provision(vault)
    print(f"Provisioned {folder}. Keep a copy of it: destinations' secrets cannot be read without its secrets.json.")
    if not vault.given.exists():
        print(f"Tablets must trust {vault.for_browsers.certificate}")
        print(f"Its SHA-256 fingerprint is {vault.for_browsers.fingerprint()}")


def main() -> None:
    try:
        app(prog_name="goldenhour")
    except Refusal as refusal:
        sys.exit(str(refusal))
    except OSError as error:
        if error.filename is None and error.errno != errno.ENOSPC:
            raise
        sys.exit(f"Cannot use {error.filename or 'the disk'}: {error.strerror}.")
