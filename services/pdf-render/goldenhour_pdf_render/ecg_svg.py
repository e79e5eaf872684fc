"""An ECG row as SVG, which typst places several times faster than a drawing in its own language."""

from functools import cache
from itertools import chain

from goldenhour_pdf_render.ecg_paper import WIDTH, Paper, Point, Row


def row_svg(paper: Paper, row: Row) -> str:
    trace = "".join(_path(stroke) for stroke in (paper.pulse, *row.strokes) if stroke)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}mm" height="{paper.height}mm" '
        f'viewBox="0 0 {WIDTH} {paper.height}" fill="none">{_grid(paper.height)}'
        f'<path d="{trace}" stroke="#000" stroke-width="0.25" stroke-linejoin="round" stroke-linecap="round"/></svg>'
    )


def _path(stroke: list[Point]) -> str:
    path = "M" + ("%.2f %.2f " * len(stroke) % tuple(chain.from_iterable(stroke)))[:-1]
    # A lone sample between two gaps becomes a dot. Viewers disagree about lines of no length.
    return path if len(stroke) > 1 else f"{path}h0.05"


@cache
def _grid(height: int) -> str:
    def lines(step: int, colour: str, thickness: float) -> str:
        upright = "".join(f"M{x} 0V{height}" for x in range(0, WIDTH + 1, step))
        level = "".join(f"M0 {y}H{WIDTH}" for y in range(0, height + 1, step))
        return f'<path d="{upright}{level}" stroke="{colour}" stroke-width="{thickness}"/>'

    return lines(1, "#f3c6c6", 0.08) + lines(5, "#dc8585", 0.18)
