"""Runs the days, and gives their figures as a table and a plot."""

import argparse
from bisect import bisect_right
from random import Random
from statistics import mean, quantiles

from bench.simulation.city import build_hospitals, build_patients
from bench.simulation.day import POLICIES, Day, Outcome

SEEDS = range(1, 9)
SCENARIOS = {"busy": (0.6, 10), "quiet": (0.3, 10), "busy, reports 90 min late": (0.6, 90)}
"""The walk-ins' load, and the minutes that a report takes to arrive."""
LINES = {"nearest": ("#b3541e", "2 4"), "nearest able": ("#6b7280", "8 4"), "advice": ("#0b5f7a", "none")}
PLOTTED_MINUTES = 150


def simulate(seed: int, load: float, report_delay: float) -> dict[str, Outcome]:
    random = Random(seed)
    hospitals = build_hospitals(random)
    patients = build_patients(random, hospitals, load)
    return {name: Day(hospitals, policy, report_delay, seed).run(patients) for name, policy in POLICIES.items()}


def _minutes(days: list[Outcome], *, urgent_only: bool = False, walk_ins: bool = False) -> list[float]:
    return sorted(
        minutes
        for day in days
        for patient, minutes in day.treated
        if (patient.walks_into is not None) == walk_ins and (patient.acuity < 3 or not urgent_only)
    )


def _row(scenario: str, policy: str, days: list[Outcome]) -> str:
    everybody, urgent = _minutes(days), _minutes(days, urgent_only=True)
    figures = (
        mean(everybody),
        *quantiles(everybody, n=10)[4::4],
        mean(urgent),
        quantiles(urgent, n=10)[8],
        mean(drive for day in days for drive in day.drives),
        mean(_minutes(days, walk_ins=True)),
        mean(day.transfers for day in days),
    )
    return f"| {scenario} | {policy} | " + " | ".join(f"{figure:.1f}" for figure in figures) + " |"


def _panel(left: int, title: str, samples: dict[str, list[float]]) -> list[str]:
    def x(minutes: float) -> float:
        return round(left + minutes / PLOTTED_MINUTES * 320, 1)

    def y(share: float) -> float:
        return round(270 - share * 220, 1)

    parts = [f'<text x="{left}" y="30" font-weight="bold">{title}</text>']
    for percent in range(0, 101, 25):
        parts.append(f'<path d="M{left} {y(percent / 100)}h320" stroke="#d8e0e5"/>')
        parts.append(f'<text x="{left - 6}" y="{y(percent / 100) + 4}" text-anchor="end">{percent}%</text>')
    parts += [f'<text x="{x(at)}" y="288" text-anchor="middle">{at}</text>' for at in range(0, PLOTTED_MINUTES + 1, 30)]
    parts.append(f'<text x="{left + 160}" y="308" text-anchor="middle">minutes from leaving the scene</text>')
    for number, (policy, minutes) in enumerate(samples.items()):
        look = 'fill="none" stroke-width="2.5" stroke="{}" stroke-dasharray="{}"'.format(*LINES[policy])
        shares = ((at, bisect_right(minutes, at) / len(minutes)) for at in range(0, PLOTTED_MINUTES + 1, 2))
        points = " ".join(f"{x(at)},{y(share)}" for at, share in shares)
        parts.append(f'<polyline points="{points}" {look}/>')
        parts.append(f'<path d="M{left + 190} {226 + number * 16}h30" {look}/>')
        parts.append(f'<text x="{left + 226}" y="{230 + number * 16}">{policy}</text>')
    return parts


def _plot(by_policy: dict[str, list[Outcome]]) -> str:
    everybody = {policy: _minutes(days) for policy, days in by_policy.items()}
    urgent = {policy: _minutes(days, urgent_only=True) for policy, days in by_policy.items()}
    lines = [
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 320" font-family="sans-serif" font-size="13">',
        '<rect width="800" height="320" fill="#fff"/>',
        *_panel(55, "All ambulance patients treated by then", everybody),
        *_panel(455, "Urgent patients treated by then", urgent),
        "</svg>\n",
    ]
    return "\n".join(lines)


async def run(options: argparse.Namespace) -> None:
    print(f"Minutes to treatment in {len(SEEDS)} simulated cities, a day each")
    print(
        "| day | choice | mean | median | p90 | urgent mean | urgent p90 | drive | walk-ins' wait | transfers a day |"
    )
    verdicts = []
    for scenario, conditions in SCENARIOS.items():
        cities = [simulate(seed, *conditions) for seed in SEEDS]
        by_policy = {policy: [city[policy] for city in cities] for policy in POLICIES}
        for policy, days in by_policy.items():
            print(_row(scenario, policy, days))
        gains = [mean(_minutes([city["nearest able"]])) - mean(_minutes([city["advice"]])) for city in cities]
        verdicts.append(f"{scenario}: by city, advice saves {min(gains):.1f} to {max(gains):.1f} min on nearest able")
        if options.plot and scenario == "busy":
            options.plot.write_text(_plot(by_policy))
    print(*verdicts, sep="\n")
