"""Prints figures beside their targets."""

import statistics
from collections.abc import Sequence


def percentile_ms(seconds: Sequence[float], percent: int) -> float:
    return statistics.quantiles(seconds, n=100, method="inclusive")[percent - 1] * 1000


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def figure(what: str, value: float, unit: str, verdict: str = "") -> None:
    print(f"  {what:<68}{_number(value):>9} {unit:<10}{verdict}".rstrip(), flush=True)


def at_most(what: str, value: float, unit: str, target: float) -> None:
    figure(what, value, unit, f"{'met' if value <= target else 'MISSED'}: at most {target:g}")


def at_least(what: str, value: float, unit: str, target: float) -> None:
    figure(what, value, unit, f"{'met' if value >= target else 'MISSED'}: at least {target:g}")
