"""MESHGEN's input opens as blocks whose nodes and elements have MESHGEN's numbers."""

import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from blockfem.core import Block, ModelError, load, save, with_element
from blockfem.core.analysis.structure import Structure
from blockfem.core.elements.plane import areas
from blockfem.core.files.tables import material_names
from blockfem.core.meshing import build_mesh
from blockfem.core.model import Numbering
from support import CASES
from support.textbook import Grid

DISC = (CASES / "quarter_disc_meshgen.txt").read_text()


def assert_as_meshgen(model, grid, either_way=False):
    xy, elements, materials = grid.mesh()
    mesh = build_mesh(model)
    (own,) = mesh.sets
    found = own.nodes[np.argsort(own.index)]
    assert mesh.node_numbers.tolist() == list(range(1, len(xy) + 1))
    assert mesh.nodes == pytest.approx(xy, abs=1e-9)
    assert (np.sort(found) if either_way else found).tolist() == (
        np.sort(elements) if either_way else elements
    ).tolist()
    names = material_names(Structure(model, mesh))
    assert [names[part] for part in mesh.element_part] == [f"material {number}" for number in materials]
    assert not len(mesh.folded)


@given(st.integers(0, 10**6))
def test_random_grids_with_voids_and_curves(opened, folder, seed):
    random = np.random.default_rng(seed)
    ns, nw = random.integers(1, 5, 2)
    flip = random.choice([1, -1])

    def near(x, y):
        return (np.array([x, flip * y]) + random.uniform(-0.08, 0.08, 2)).tolist()

    grid = Grid(
        int(random.choice([3, 4])),
        random.integers(1, 5, ns).tolist(),
        random.integers(1, 5, nw).tolist(),
        {k + 1: near(k % (ns + 1), k // (ns + 1)) for k in range((ns + 1) * (nw + 1))},
        {k + 1: int(random.integers(3)) for k in random.permutation(ns * nw)[1:]},
        {k + 1: near(k % ns + 0.5, k // ns) for k in range(0, ns * (nw + 1), 2)},
        {k + 1: near(k % (ns + 1), k // (ns + 1) + 0.5) for k in range(0, nw * (ns + 1), 3)},
    )
    model = opened(grid.text()).model
    save(model, folder / "saved.toml")
    assert model.blocks and load(folder / "saved.toml") == model
    assert_as_meshgen(model, grid, either_way=flip < 0)


def ring(nodes, along_s, along_w, merged):
    """An annulus whose S runs outwards and whose W runs once round."""

    def at(i, j):
        angle = 2 * np.pi * (j / len(along_w) % 1)
        radius = 1 + np.cumsum([0, *along_s])[i] / sum(along_s)
        return [radius * np.cos(angle), radius * np.sin(angle)]

    width = len(along_s) + 1
    corners = {k + 1: at(k % width, k // width) for k in range(width * (len(along_w) + 1))}
    mids = {k + 1: at(k % width, k // width + 0.5) for k in range(width * len(along_w))}
    return Grid(nodes, along_s, along_w, corners, w_mids=mids, merged=[merged])


@pytest.mark.parametrize("nodes", [3, 4])
@pytest.mark.parametrize("merged", [(1, 3, 13, 15), (3, 1, 15, 13), (13, 15, 1, 3)])
def test_a_ring_merged_over_two_spans(opened, nodes, merged):
    grid = ring(nodes, [2, 3], [3, 2, 4, 3], merged)
    model, problems, _ = opened(grid.text())
    assert (len(model.blocks), len(model.points), len(problems)) == (8, 12, 1)
    assert_as_meshgen(model, grid)
    assert not build_mesh(model).problems


def disc(merged, along_s=(3, 2)):
    corners = dict(enumerate([(0, 0), (4, 0), (8, 0), (0, 4), (3, 3), (5.657, 5.657), (0, 8), (5.657, 5.657)], 1))
    return Grid(4, list(along_s), [4, 2], corners, {4: 0}, {5: (3.061, 7.391)}, {3: (7.391, 3.061)}, [merged])


@pytest.mark.parametrize("merged", [(5, 6, 5, 8), (5, 8, 5, 6), (6, 5, 8, 5)])
def test_the_two_sides_of_a_void_merged(opened, merged):
    assert_as_meshgen(opened(disc(merged).text()).model, disc(merged))


def test_sides_that_corners_cannot_join_open_as_a_mesh_with_the_same_numbers(opened):
    two_halves = ring(3, [2], [6, 6], (1, 2, 5, 6))
    corners = {
        1: (0, 0),
        2: (4, 0),
        3: (8, 0),
        4: (0, 4),
        5: (3, 3),
        6: (6, 6),
        7: (0, 5),
        8: (4, 4),
        10: (0, 8),
        11: (6, 6),
    }
    uneven = Grid(4, [2, 3], [2, 1, 2], corners, {4: 0, 6: 0, 5: 2}, merged=[(5, 6, 5, 11)])
    for grid in (two_halves, uneven):
        model, problems, _ = opened(grid.text())
        assert not model.blocks and "opens as a fixed mesh" in problems[-1].message
        assert_as_meshgen(model, grid)


@pytest.mark.parametrize("nodes", [3, 4])
@pytest.mark.parametrize("pair", [(1, 2), (2, 4), (3, 4), (1, 3)])
@pytest.mark.parametrize("divisions", [(2, 3), (3, 3)])
def test_a_collapsed_block_has_three_corners(opened, nodes, pair, divisions):
    corners = {1: (0, 0), 2: (2, 0), 3: (0, 2), 4: (2, 2)}
    grid = Grid(nodes, [divisions[0]], [divisions[1]], corners | {pair[1]: corners[pair[0]]})
    model, problems, _ = opened(grid.text())
    mesh = build_mesh(model)
    assert len(model.blocks["B1"].corners) == 3 and "numbering then differs" in problems[-1].message
    assert sum(areas(each.element, mesh.nodes[each.nodes]).sum() for each in mesh.sets) == pytest.approx(2)
    radial = divisions[pair in ((1, 2), (3, 4))]
    assert [len(side.nodes) - 1 for ends, side in mesh.sides.items() if f"C{pair[0]}" in ends] == [radial, radial]


def test_the_printed_output_of_meshgen_example_6_5(opened):
    mesh = build_mesh(opened((CASES / "hole_meshgen.txt").read_text()).model)
    assert (len(mesh.nodes), mesh.element_count) == (36, 48)


def test_numbering_follows_the_finer_lattice_of_other_elements_and_outlives_edits(opened):
    model = opened(DISC).model
    finer = Grid(**vars(disc((5, 6, 5, 8))) | {"along_s": [6, 4], "along_w": [8, 4]})
    assert build_mesh(with_element(model, "Q9")).nodes == pytest.approx(finer.mesh()[0])
    before = build_mesh(model).nodes
    points = {**model.points, "P": (0, -1), "Q": (4, -1)}
    added = replace(model, points=points, blocks={"new": Block(("P", "Q", "C2", "C1")), **model.blocks})
    assert build_mesh(added).nodes[: len(before)] == pytest.approx(before)
    for numbering in (Numbering(((),), ((0, -1, 10**30, 2),)), Numbering((("gone", "B1"), ("B1",)))):
        assert len(build_mesh(replace(model, numbering=numbering)).nodes) == len(before)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", "\n\n"),
        lambda text: re.sub(r"(?m)^0$", "0 0 0", text),
        lambda text: re.sub(r"(?m)^\d.*", r"\g<0>  a remark", text),
        lambda text: re.sub(r"(?m)^\d.*", lambda match: match[0].replace(" ", ","), text),
        lambda text: re.sub(r"(?m)^(?!Quarter)[A-Z].*", "", text),
        lambda text: re.sub(r"(?m)^(?!Quarter)[A-Z].*", "2 notes", text),
        lambda text: re.sub(r"(?m)^(BLOCK|SPAN|MID|MERG).*\n", "", text),
        lambda text: text.replace("1 3\n2 2", "2 2\n1 3").replace("8 5.657 5.657\n", "") + "0\n",
    ],
)
def test_the_same_input_typed_another_way(opened, change):
    assert opened(change(DISC)) == opened(DISC)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("4>\n4", "4>\n6", r"Line 4: .*Give 3 or 4"),
        ("2 2 1", "2000 2000 1", r"Line 7: .*limit of 2500"),
        ("1 3\n", "1 0\n", r"Line 10: the span has 0 divisions"),
        ("1 3\n", "1 1e12\n", r"Line 10: .*limit"),
        ("1 3\n2 2", "1 3", r"Line 11: .*1 of the 2 S-spans"),
        ("4 0\n0\n", "4 0\n", r"Line 18: .*End that list with a row that holds 0"),
        ("4 0\n0\n", "5 0\n0\n", r"Line 17: there is no block 5"),
        ("4 0\n0\n", "4 0\n1 0\n2 0\n3 0\n0\n", r"Line 21: every block is void"),
        ("7 0 8\n", "", r"Line 28: .*without corner 7, which block 3 needs"),
        ("2 4 0\n", "2 4,5 0\n", r"Line 22: .*decimal mark"),
        ("5 3.061", "7 3.061", r"Line 32: there is no S-side 7"),
        ("1 5 6 5 8", "1 5 6 5 2", r"Line 39: the first side has 2 divisions and the second 4"),
        ("1 5 6 5 8", "1 5 6 4 8", r"Line 39: corners 4 and 8 are not the ends of a side"),
        ("1 5 6 5 8", "1 5 6 8 9", r"Line 39: only void blocks"),
        ("1 5 6 5 8", "", r"Line 38: the file ends"),
    ],
)
def test_what_is_wrong_gets_its_line_and_cause(opened, old, new, message):
    with pytest.raises(ModelError, match=message):
        opened(DISC.replace(old, new))


def test_merged_sides_that_lie_apart_get_a_warning(opened):
    model, problems, _ = opened(DISC.replace("8 5.657 5.657", "8 5 6"))
    assert model == opened(DISC).model and problems[-1].message.startswith("Line 39: the merged sides are up to 0.7411")
