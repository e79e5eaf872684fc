"""A made-up city for a day, with each way of choosing a hospital meeting the same patients."""

from bench.simulation.report import run

__all__ = ["run"]
