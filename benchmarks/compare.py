"""Time Blockfem, NGSolve and scikit-fem on the same meshes, check that they agree, and print Markdown tables
of the times beside their targets.

    pip install -e ".[benchmarks]"
    python benchmarks/compare.py [--quick]

Every run is a process of its own, and the programs take turns. The exit status is 1 if their answers differ.
"""

import argparse
import json
import os
import platform
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from statistics import median
from time import perf_counter, sleep

HERE = Path(__file__).parent
BLOCKFEM = [sys.executable, "-m", "blockfem.cli"]
PROGRAMS = ("Blockfem", "NGSolve", "scikit-fem")
SMALL, LARGE = 100_000, 1_000_000
SLOW_REPEATS = 2  # of scikit-fem, which is far enough behind


@dataclass(frozen=True)
class Problem:
    """`corner` is where displacements are compared, and `tolerance` how far the programs may differ."""

    name: str
    title: str
    corner: str
    tolerance: float


COOK = Problem("cook", "Cook's membrane, T3", "48,60", 1e-7)
PLATE = Problem("plate", "plate with a hole, T6", "2,2", 1e-4)  # the peers' hole is a polygon, and ours is round


@dataclass(frozen=True)
class Run:
    """What a process printed, how long it lived, and its peak memory in GB (nan where the system does not say)."""

    output: dict
    wall: float
    peak: float

    @property
    def work(self):
        """Seconds to assemble and solve."""
        return self.output["seconds"]["assemble"] + self.output["seconds"]["solve"]


def run(command):
    start = perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output, peak = process.stdout.read(), float("nan")
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Run(json.loads(output.splitlines()[-1]), perf_counter() - start, peak)


def written(problem, unknowns, folder):
    """The model file. Another process makes it, since a child's peak memory starts from its parent's."""
    path = folder / f"{problem.name}{unknowns}.toml"
    subprocess.run([sys.executable, HERE / "problems.py", problem.name, str(unknowns), path], check=True)
    return path


def side_by_side(problem, unknowns, repeats, folder):
    """The runs of each program. scikit-fem sits out the large size, where it takes minutes."""
    path = written(problem, unknowns, folder)
    commands = {"Blockfem": [*BLOCKFEM, "solve", path, "--json", "--probe", problem.corner]}
    for peer in PROGRAMS[1 : 3 if unknowns <= SMALL else 2]:
        commands[peer] = [sys.executable, HERE / "peers.py", peer, path.with_suffix(".npz")]
    runs = {program: [] for program in commands}
    for repeat in range(repeats):
        for program, command in commands.items():
            if program == "scikit-fem" and repeat >= SLOW_REPEATS:
                continue
            print(f"{problem.title}, {unknowns:,} unknowns: {program}", file=sys.stderr)
            if unknowns > SMALL:
                sleep(3)  # on a virtual machine, memory that the run before has just freed is cheaper to touch
            runs[program].append(run(command))
    return runs


def disagreement(runs):
    """The largest relative difference from Blockfem in strain energy and in the displacement of the corner."""

    def answers(each):
        corner = each.output["probes"][0]
        return each.output["unknowns"], each.output["strain_energy"], complex(corner["ux"], corner["uy"])

    ours = answers(runs["Blockfem"][0])
    return max(
        abs(theirs / own - 1)
        for program in runs.values()
        for each in program
        for theirs, own in zip(answers(each), ours, strict=True)
    )


def table(heading, rows):
    for row in (heading, ["---"] * len(heading), *rows):
        print("|", " | ".join(row), "|")
    print()


def print_runs(results):
    rows = []
    for (problem, _), runs in results.items():
        for program, own in runs.items():
            times = [each.work for each in own]
            stages = [median(each.output["seconds"][stage] for each in own) for stage in ("assemble", "solve")]
            total = f"{median(times):.2f}" + (f" ({min(times):.2f} to {max(times):.2f})" if len(own) > 1 else "")
            apart = disagreement({"Blockfem": runs["Blockfem"], program: own})
            rows.append(
                [
                    problem.title,
                    f"{own[0].output['unknowns']:,}",
                    program,
                    *(f"{seconds:.2f}" for seconds in stages),
                    total,
                    f"{max(each.peak for each in own):.2f}",
                    "" if program == "Blockfem" else f"{apart:.0e}",
                ]
            )
    table(["problem", "unknowns", "program", "assemble, s", "solve, s", "both, s", "peak, GB", "differs by"], rows)


def print_targets(results, small_file, drags):
    def work(size, program="Blockfem"):
        return median(each.work for each in results[COOK, size][program])

    def at_least(measure, value, goal):
        return [measure, f"at least {goal}", f"{value:.2f}", "yes" if value >= goal else "**no**"]

    def at_most(measure, value, goal):
        return [measure, f"at most {goal}", f"{value:.2f}", "yes" if value <= goal else "**no**"]

    rows = [
        at_least("100,000 unknowns: times as fast as NGSolve", work(SMALL, "NGSolve") / work(SMALL), 1),
        at_least("100,000 unknowns: times as fast as scikit-fem", work(SMALL, "scikit-fem") / work(SMALL), 3),
    ]
    if (COOK, LARGE) in results:
        ours = results[COOK, LARGE]["Blockfem"]
        whole = median(each.wall / each.work for each in ours)
        rows += [
            at_least("1,000,000 unknowns: times as fast as NGSolve", work(LARGE, "NGSolve") / work(LARGE), 1.5),
            at_most("1,000,000 unknowns: peak memory of the whole command, GB", max(each.peak for each in ours), 2),
            at_most("1,000,000 unknowns: whole command over assembly and solve", whole, 2.5),
            at_most("time for 1,000,000 unknowns over time for 100,000", work(LARGE) / work(SMALL), 13),
        ]
    rows.append(at_most("`blockfem solve` on 72 unknowns, s", small_file, 0.7))
    steps = [(f"one step of a drag, {each['unknowns']:,} unknowns, ms", each) for each in drags[COOK.name]]
    rows += [at_most(name, each["corner"], goal) for (name, each), goal in zip(steps, (15, 55), strict=True)]
    table(["Cook's membrane", "target", "measured", "met"], rows)


def print_drags(drags):
    rows = [
        [problem.title, f"{each['unknowns']:,}", f"{each['corner']:.0f}", f"{each['load']:.0f}"]
        for problem in (COOK, PLATE)
        for each in drags[problem.name]
    ]
    table(["one step of a drag", "unknowns", "of a corner, ms", "of a load, ms"], rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--quick", action="store_true", help="leave out a million unknowns")
    cases = [(COOK, SMALL, 5), (PLATE, SMALL, 3)]
    if not parser.parse_args().quick:
        cases += [(COOK, LARGE, 3), (PLATE, LARGE, 1)]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # An installed program has its bytecode; a checkout that may not write any would compile on every start.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(folder / "bytecode")
        small = written(COOK, 72, folder)
        small_file = median(run([*BLOCKFEM, "solve", small, "--json"]).wall for _ in range(7))
        drags = run([sys.executable, HERE / "live.py"]).output
        results = {(problem, size): side_by_side(problem, size, repeats, folder) for problem, size, repeats in cases}
    versions = ", ".join(f"{package} {version(package)}" for package in ("numpy", "scipy", *PROGRAMS[1:]))
    system = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{system}; Python {platform.python_version()}, {versions}.\n")
    print_runs(results)
    print_drags(drags)
    print_targets(results, small_file, drags)
    wrong = [problem.title for (problem, _), runs in results.items() if not disagreement(runs) < problem.tolerance]
    return f"The programs disagree on: {'; '.join(wrong)}" if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
