"""Time the numerical half of a drag: from a model with a corner moved to its smoothed stresses, with no window.

python benchmarks/live.py
"""

from dataclasses import replace
from statistics import median
from time import perf_counter

from compare import COOK, PLATE, table
from problems import cook, plate

from blockfem.core import solve

STEPS = 40


def drag(model, corner, distance):
    """The unknowns, and the median milliseconds of a step while `corner` moves `distance` to the right."""
    result, (x, y), times = solve(model), model.points[corner], []
    for step in range(1, STEPS + 1):
        moved = replace(model, points={**model.points, corner: (x + distance * step / STEPS, y)})
        start = perf_counter()
        result = solve(moved, previous=result)
        result.plane.field("von_mises")
        times.append(perf_counter() - start)
    return f"{result.unknowns:,}", f"{1000 * median(times):.0f}"


def main():
    rows = [
        [problem.title, str(len(model.blocks)), *drag(model, corner, distance)]
        for problem, build, corner, distance in ((COOK, cook, "C", 10), (PLATE, plate, "P11", 0.2))
        for model in (build(2000), build(10_000))
    ]
    table(["problem", "blocks", "unknowns", "one step, ms"], rows)


if __name__ == "__main__":
    main()
