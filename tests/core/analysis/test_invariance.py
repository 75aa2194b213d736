"""Random valid models: the answer must not depend on how the same structure is described."""

from dataclasses import replace

import numpy as np
import pytest

from blockfem.core import Analysis, Block, Load, Material, Member, Model, Section, Side, Support, load, save, solve
from blockfem.core.model.model import ELEMENT_NAMES
from support.models import CLAMP, frame

SEEDS = range(12)
EXACT = Analysis(constraints="exact")


def random_plate(seed, elements=ELEMENT_NAMES):
    """Two by two distorted blocks with curved sides, on a clamp, an inclined roller and a spring, under every load."""
    random = np.random.default_rng(seed)
    points = {name: 10 * np.array([k % 3, k // 3]) + random.uniform(-1.5, 1.5, 2) for k, name in enumerate("ABCDEFGHI")}
    sides = {
        f"{a}-{b}": Side((points[a] + points[b]) / 2 + random.uniform(-0.7, 0.7, 2), bool(random.integers(2)))
        for a, b in ("AB", "EH", "FI", "HG")
    }
    blocks = {
        corners.lower(): Block(
            tuple(corners), divisions, str(random.choice(elements)), f"m{k % 2}", random.uniform(1, 3)
        )
        for k, (corners, divisions) in enumerate([("ABED", (2, 3)), ("BCFE", None), ("DEHG", None), ("EFIH", (3, 2))])
    }
    loads = [
        Load("G-H", "a", pressure=random.uniform(-9, 9, 2)),
        Load("F-I", "b", traction=random.uniform(-9, 9, (2, 2))),
        Load("I", "a", force=random.uniform(-90, 90, 2)),
        Load("bcfe", "b", body_force=random.uniform(-1, 1, 2)),
        Load("dehg", "b", temperature_rise=random.uniform(-9, 9)),
        Load((), "a", gravity=random.uniform(-9, 9, 2)),
    ]
    return Model(
        plane=str(random.choice(["stress", "strain"])),
        analysis=EXACT,
        materials={f"m{k}": Material(random.uniform(5e4, 2e5), random.uniform(0, 0.4), 1e-5, 0.1) for k in range(2)},
        points=points,
        sides=sides,
        blocks=blocks,
        supports=[
            Support("A-D", ["x", "y"]),
            Support("C", roller=random.uniform(0, 180)),
            Support("B-C", spring={"x": 1e4, "y": 1e4}),
        ],
        loads=loads,
        combinations={"mix": {"a": 1.35, "b": -0.4}},
    )


def random_frame(seed):
    """A clamped tree of beams with more beams, bars and springs between its joints, under every member load."""
    random = np.random.default_rng(seed)
    names = "ABCDEFG"
    points = {name: 4 * np.array([k % 3, k // 3]) + random.uniform(-1, 1, 2) for k, name in enumerate(names)}
    tree = [names[random.integers(2 * (k > 4), k)] + names[k] for k in range(1, len(names))]
    members = [(ends, {"divisions": int(random.integers(1, 4))}) for ends in tree]
    members += [("GB", {"hinges": ["G"]}), ("FA", {"type": "bar", "divisions": 2})]
    loads = [Load("G", "a", force=random.uniform(-9, 9, 2), moment=3), Load(case="b", gravity=(1, -9))]
    loads += [Load(["gb", "fa"], "b", temperature_rise=20)]
    for name in (ends.lower() for ends in [*tree, "GB"]):
        loads.append(
            Load(name, "a", force=random.uniform(-9, 9, 2), moment=random.uniform(-9, 9), at=random.uniform(0, 2))
        )
        loads.append(Load(name, "b", distributed=random.uniform(-9, 9, (2, 2)), span=np.sort(random.uniform(0, 2, 2))))
    held = [Support("A", CLAMP), Support("C", roller=random.uniform(0, 180), spring={"rotation": 1e3})]
    model = frame(points, members, shear_area=0.004 if seed % 2 else None, density=8.0, supports=held, loads=loads)
    coil = Member("spring", ("E", "C"), stiffness=500)
    return replace(
        model, analysis=EXACT, members={**model.members, "coil": coil}, combinations={"mix": {"a": 1.35, "b": -0.4}}
    )


both_kinds = pytest.mark.parametrize("make", [random_plate, random_frame])


def changed(value, **changes):
    """`value` with each named field that it has passed through a function."""
    return replace(
        value,
        **{key: f(np.array(getattr(value, key))) for key, f in changes.items() if getattr(value, key) is not None},
    )


def moved(model, matrix, shift=(0, 0)):
    """The model turned or mirrored by `matrix`, and shifted."""

    def turn(vectors):
        return vectors @ matrix.T

    def slope(degrees):
        x, y = turn(np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))]))
        return np.degrees(np.arctan2(y, x))

    vectors = dict.fromkeys(["force", "traction", "distributed", "body_force", "gravity"], turn)
    return replace(
        model,
        points={name: turn(np.array(point)) + shift for name, point in model.points.items()},
        sides={name: changed(side, mid=lambda mid: turn(mid) + shift) for name, side in model.sides.items()},
        supports=[changed(support, roller=slope) for support in model.supports],
        loads=[changed(each, moment=lambda m: m * np.linalg.det(matrix), **vectors) for each in model.loads],
    )


def at_points(result, names=("ux", "uy")):
    probes = [result.probe(*result.model.points[name]) for name in sorted(result.model.points)]
    return np.array([[probe.get(name, 0.0) for name in names] for probe in probes])


def assert_close(got, expected, tolerance=1e-8):
    assert got == pytest.approx(expected, abs=tolerance * np.abs(expected).max())


@both_kinds
@pytest.mark.parametrize("seed", SEEDS)
def test_turning_or_mirroring_only_turns_the_answer(make, seed):
    cos, sin = np.cos(seed + 0.5), np.sin(seed + 0.5)
    matrix = np.array([[cos, -sin], [sin, cos]]) * [1, -1 if seed % 3 else 1]
    one, other = solve(make(seed)), solve(moved(make(seed), matrix, (30, -7)))
    assert one.equilibrium.imbalance < 1e-9
    for names in (("ux", "uy"), ("rx", "ry")):
        assert_close(at_points(other, names), at_points(one, names) @ matrix.T)
    assert other.strain_energy == pytest.approx(one.strain_energy)
    if make is random_plate:
        assert other.estimated_error == pytest.approx(one.estimated_error, rel=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_corners_and_blocks_does_not_matter(seed):
    """With quadrilaterals, since the book's rule for cutting a cell into triangles starts from the first corner."""
    model = random_plate(seed, ["Q4", "Q8", "Q9"])
    blocks = {}
    for k, (name, block) in enumerate(reversed(model.blocks.items())):
        corners = block.corners[::-1] if (seed + k) % 2 else block.corners
        swapped = block.divisions and block.divisions[::-1]
        blocks[name] = replace(block, corners=corners[1:] + corners[:1], divisions=swapped)
    one, other = solve(model), solve(replace(model, blocks=blocks))
    assert_close(at_points(other), at_points(one))
    assert_close(other.probe(5, 5)["von_mises"], one.probe(5, 5)["von_mises"])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["static", "vibration", "buckling"])
def test_renumbering_and_reversing_members_does_not_matter(seed, kind):
    model = replace(random_frame(seed), analysis=replace(EXACT, type=kind, modes=2))
    size = {
        name: np.hypot(*np.subtract(*(model.points[end] for end in each.ends))) for name, each in model.members.items()
    }

    def reverse(each):
        whole = size.get(each.on[0] if each.on else "", 0)
        return changed(each, at=lambda at: whole - at, span=lambda s: whole - s[::-1], distributed=lambda q: q[::-1])

    members = {name: replace(member, ends=member.ends[::-1]) for name, member in reversed(model.members.items())}
    points = dict(reversed(model.points.items()))
    one, other = solve(model), solve(replace(model, points=points, members=members, loads=[*map(reverse, model.loads)]))
    if kind == "static":
        middle = np.mean([model.points["G"], model.points["B"]], axis=0) * 0.5 + np.array(model.points["G"]) * 0.5
        assert_close(at_points(other), at_points(one))
        assert_close(at_points(other, ["rx", "ry", "rm"]), at_points(one, ["rx", "ry", "rm"]))
        a, b = one.probe(*middle), other.probe(*middle)
        assert (b["axial"], b["shear"], -b["moment"]) == pytest.approx((a["axial"], a["shear"], a["moment"]))
    else:
        assert len(one.modes.values) == 2
        assert other.modes.values == pytest.approx(one.modes.values, rel=1e-6)


@both_kinds
@pytest.mark.parametrize("seed", SEEDS)
def test_the_unit_system_does_not_matter(make, seed):
    size, force = 10.0 ** (seed % 7 - 3), 10.0 ** (5 - seed)
    model = make(seed)

    def times(power):
        return lambda value: value * force * size**power

    def spring(of):
        return {key: times(1 if key == "rotation" else -1)(value) for key, value in of.items()}

    def longer(value):
        return value * size

    loads = {"force": 0, "moment": 1, "distributed": -1, "pressure": -2, "traction": -2, "body_force": -3}
    scale = {key: times(power) for key, power in loads.items()} | dict.fromkeys(["at", "span", "gravity"], longer)
    other = replace(
        model,
        materials={name: changed(each, E=times(-2), density=times(-4)) for name, each in model.materials.items()},
        sections={
            name: Section(each.area * size**2, each.inertia * size**4, each.shear_area and each.shear_area * size**2)
            for name, each in model.sections.items()
        },
        points={name: longer(np.array(point)) for name, point in model.points.items()},
        sides={name: changed(side, mid=longer) for name, side in model.sides.items()},
        blocks={name: changed(block, thickness=longer) for name, block in model.blocks.items()},
        members={name: changed(member, stiffness=times(-1)) for name, member in model.members.items()},
        supports=[replace(support, spring=spring(support.spring)) for support in model.supports],
        loads=[changed(each, **scale) for each in model.loads],
    )
    assert_close(at_points(solve(other)), size * at_points(solve(model)))
    assert solve(other).warnings == solve(model).warnings


@both_kinds
@pytest.mark.parametrize("seed", SEEDS)
def test_superposition_penalty_and_saving(make, seed, tmp_path):
    model = make(seed)
    result = solve(model)
    names = ["ux", "uy", "rx", "ry", "rm"]
    a, b, mix = (at_points(result.for_case(name), names) for name in ("a", "b", "mix"))
    for column in range(len(names)):
        assert_close(at_points(result, names)[:, column], (a + b)[:, column])
        assert_close(mix[:, column], (1.35 * a - 0.4 * b)[:, column])
    for mode in ("penalty", "textbook"):
        assert_close(at_points(solve(replace(model, analysis=Analysis(constraints=mode)))), at_points(result), 1e-3)
    save(model, tmp_path / "model.toml")
    assert load(tmp_path / "model.toml") == model


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("size", [1.0, 1e-3])
def test_a_part_of_millimetres_far_from_the_origin(seed, size):
    """In millimetres and in metres; the second leaves seven digits of each coordinate."""
    near = moved(replace(random_plate(seed), loads=[Load("G-H", pressure=5)], combinations={}), size * np.eye(2))
    far = solve(moved(near, np.eye(2), (1e6, -1e6)))
    assert_close(at_points(far, ["ux", "uy"]), at_points(solve(near), ["ux", "uy"]), 1e-9 / size)
    assert far.equilibrium.ok


@pytest.mark.parametrize("change", ["loads", "supports", "materials", "points"])
def test_reusing_a_previous_result_changes_nothing(change):
    first, donor = random_plate(1), random_plate(2)
    nudged = {**first.points, "E": np.add(first.points["E"], 0.5)}
    second = replace(first, **{change: nudged if change == "points" else getattr(donor, change)})
    previous = solve(first)
    result = solve(second, previous=previous)
    assert_close(result.q, solve(second).q, 1e-10)
    assert (result.prepared.factor is previous.prepared.factor) == (change == "loads")
