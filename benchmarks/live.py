"""Time the numerical half of a drag: from an edited model to its smoothed stresses, with no window.

Prints the median milliseconds of a step as JSON, for compare.py.
"""

import json
from dataclasses import replace
from statistics import median
from time import perf_counter

from problems import cook, plate

from blockfem.core import solve

STEPS = 40


def drag(result, edited):
    """The median milliseconds of a step through the models `edited(t)`, as t goes to 1."""
    times = []
    for step in range(1, STEPS + 1):
        model = edited(step / STEPS)
        start = perf_counter()
        result = solve(model, previous=result)
        result.plane.field("von_mises")
        times.append(perf_counter() - start)
    return 1000 * median(times)


def drags(model, corner, distance):
    """One drag moves `corner` by `distance` to the right, and one turns the load."""
    result, (x, y) = solve(model), model.points[corner]
    return {
        "unknowns": result.unknowns,
        "corner": drag(result, lambda t: replace(model, points={**model.points, corner: (x + distance * t, y)})),
        "load": drag(result, lambda t: replace(model, loads=(replace(model.loads[0], traction=(t, 1 - t)),))),
    }


if __name__ == "__main__":
    problems = (cook, "C", 10), (plate, "P11", 0.2)
    print(
        json.dumps({make.__name__: [drags(make(size), *move) for size in (2000, 10_000)] for make, *move in problems})
    )
