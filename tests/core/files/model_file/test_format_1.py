"""Files of format 1 must open for ever as they do here. Add files to format_1/; never change one."""

import tomllib
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import get_args, get_type_hints

import numpy as np
import pytest

from blockfem.core import Analysis, Block, Load, Material, Member, Model, Region, Section, Side, Support, Tie, load
from blockfem.core.files.model_file import embedded_mesh, model_text
from blockfem.core.model import Cells, GivenMesh, Numbering

FOLDER = Path(__file__).parent / "format_1"

SKETCH = Model(
    title="Every key of a sketched model",
    author="A student",
    units="N-mm",
    plane="strain",
    analysis=Analysis("vibration", 3, "exact", 1e8),
    materials={"steel": Material(210e3, 0.3, 12e-6, 7.85e-9), "فولاد نرم": Material(200e9)},
    sections={
        "box": Section(900, 67500, 750),
        "tip": Section(100),
        "pipe": Section(shape="tube", diameter=40, wall=3, shear=False),
        "girder": Section(shape="I", width=100, depth=200, flange=8.5, web=5.6),
    },
    points={
        "A": (0, 0),
        "B": (10, 0),
        "C": (10, 10),
        "D": (0, 10),
        "E": (10, 30.5),
        "F": (-20, 30.5),
        "G": (-40, 30.5),
    },
    sides={"A-B": Side((5, 1)), "B-C": Side((11, 5), arc=True)},
    blocks={"web": Block(("A", "B", "C", "D"), (8, 4), "Q8", "steel", 10)},
    members={
        "post": Member("beam", ("C", "E"), "steel", "box", divisions=4, hinges=("E",)),
        "rod": Member("bar", ("E", "F"), "steel", "box", end_section="tip"),
        "coil": Member("spring", ("F", "G"), stiffness=50),
    },
    numbering=Numbering((("web", ""),), ((2, 3, 5, 6),)),
    supports=[
        Support("A-D", fix=("x", "y", "rotation")),
        Support(("F", "G"), displacement={"y": -0.1}, spring={"x": 1000, "rotation": 5}, case="dead"),
        Support("B", roller=30),
        Support("B-C", roller="along"),
    ],
    ties=[Tie((("E", "x", 1), ("F", "y", -2)), 0.5, "live")],
    loads=[
        Load("C-D", "live", pressure=(1, 3), traction=(4, 5)),
        Load("B-C", pressure=2, traction=((1, 2), (3, 4))),
        Load("post", force=(1, -2), moment=7, at=2.5, distributed=((0, -1), (0, -2)), span=(1, 6)),
        Load("rod", distributed=(0, -3), temperature_rise=80),
        Load(body_force=(0, -0.001), gravity=(0, -9810), temperature_rise="20 + 0.5 * y"),
    ],
    combinations={"design": {"dead": 1.35, "live": 1.5}},
)

EMBEDDED = Model(
    materials={"steel": Material(1000)},
    mesh=GivenMesh(
        nodes=np.array([(0, 0), (1.5, 0), (1.5, 1), (0, 1), (3, 0.25)]),
        numbers=np.array([10, 20, 30, 40, 7]),
        cells=(Cells("Q4", np.array([[0, 1, 2, 3]]), np.array([5])), Cells("T3", np.array([[1, 4, 2]]), np.array([2]))),
        node_groups={"left side": np.array([3, 0])},
        edge_groups={"bottom": np.array([[0, 1], [1, 4]])},
        cell_groups={"tip": np.array([1])},
    ),
    regions={"all": Region("steel"), "tip": Region("steel", 2)},
    supports=[Support(("left side", "node 20"), fix=("x", "y"))],
)


@pytest.mark.parametrize(("name", "model"), [("sketch.toml", SKETCH), ("embedded.toml", EMBEDDED)])
def test_a_frozen_file_opens_as_it_always_did_and_is_laid_out_as_saving_does(name, model):
    assert load(FOLDER / name) == model
    assert model_text(model) == (FOLDER / name).read_text(encoding="utf-8")


def test_a_frozen_file_finds_its_mesh_file():
    mesh = load(FOLDER / "linked.toml").mesh
    assert mesh.nodes[mesh.cells[0].nodes].tolist() == [[[0, 0], [2, 0], [2, 2], [0, 2]]]


def keys_of(kind):
    """The keys of a type, as (table at the top, key); those of the top itself have the table ""."""
    for name, hint in get_type_hints(kind).items():
        yield "", name
        for inner in (hint, *get_args(hint)):
            if is_dataclass(inner) and inner is not GivenMesh:
                yield from ((name, each.name) for each in fields(inner))


def keys_in(value):
    for key, each in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield key
        yield from keys_in(each)


def test_the_frozen_files_use_every_key():
    used = set()
    for path in FOLDER.glob("*.toml"):
        for table, value in tomllib.loads(path.read_text(encoding="utf-8")).items():
            used |= {("", table), *((table, key) for key in keys_in(value))}
    mesh_keys = {("mesh", key) for key in ("file", "element", "rows", *embedded_mesh.KEYS)}
    assert {("", "format"), ("loads", "span"), *keys_of(Model), *mesh_keys} - used == set()
