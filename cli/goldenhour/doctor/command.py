"""The command's flags and output."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer
from typer import Option


def doctor(
    data: Annotated[Path, Option(metavar="DIR", help="The data folder.")] = Path(".goldenhour"),
    as_json: Annotated[bool, Option("--json", help="Print the findings as JSON.")] = False,
) -> None:
    """Name what is wrong with an install, running or stopped, and what to do. Exits with 1 on a fault."""
    import asyncio

    from goldenhour.data_folder import DataFolder
    from goldenhour.doctor.examination import examine

    findings = asyncio.run(examine(DataFolder(data)))
    faults, warnings = (sum(each.level == level for each in findings) for level in ("fault", "warning"))
    if as_json:
        print(json.dumps({"faults": faults, "warnings": warnings, "findings": list(map(asdict, findings))}, indent=2))
    else:
        print(*(finding.line for finding in findings), f"Faults: {faults}. Warnings: {warnings}.", sep="\n")
    raise typer.Exit(1 if faults else 0)
