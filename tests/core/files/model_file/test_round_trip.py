"""Any model, however unfinished, comes back from its file."""

import tomllib
from collections.abc import Mapping
from dataclasses import is_dataclass, replace
from types import NoneType, UnionType
from typing import get_args, get_origin, get_type_hints

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from blockfem.core import Block, Material, Member, Model, ModelError, load, save
from blockfem.core.elements import ELEMENTS
from blockfem.core.files.model_file import model_text, read_model
from blockfem.core.files.text import decode
from blockfem.core.model import Cells, GivenMesh

AWKWARD = ["", "a.b", 'say "x"', "back\\slash", "#1", "۱۲", "“curly”", "−5", ".5", "1D3", "a\r\nb", "'''", "mesh", "1"]
NAMES = st.sampled_from(AWKWARD) | st.text(max_size=6).filter(lambda text: text.strip() not in ("X", "Y", "i"))


def values(kind):
    """Any value of one of the model's types, with its numbers as the floats that a file gives."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is UnionType:
        return st.one_of([values(each) for each in arguments])
    if origin is Mapping:
        return st.dictionaries(NAMES, values(arguments[1]), max_size=2)
    if origin is tuple and arguments[-1] is ...:
        return st.lists(values(arguments[0]), max_size=2)
    if origin is tuple:
        return st.tuples(*map(values, arguments))
    if is_dataclass(kind) and kind is not GivenMesh:
        return st.builds(kind, **{name: values(hint) for name, hint in get_type_hints(kind).items()})
    simple = {str: NAMES, float: st.floats(), int: st.integers(), bool: st.booleans()}
    return st.none() if kind in (NoneType, GivenMesh) else simple[kind]


def reopened(model):
    return read_model(decode(model_text(model).encode()), None)[0]


@settings(max_examples=60)
@given(values(Model))
def test_any_model_comes_back_with_its_names_in_order(model):
    # Through repr, nan equals nan and order counts. A -0.0 that equals its default is left out.
    assert repr(reopened(model)).replace("-0.0", "0.0") == repr(model).replace("-0.0", "0.0")
    assert tomllib.loads(model_text(model))["format"] == 1


@st.composite
def meshes(draw):
    random = np.random.default_rng(draw(st.integers(0, 1000)))
    count = draw(st.integers(1, 30))
    nodes = draw(st.lists(st.tuples(*[st.floats(-1e30, 1e30)] * 2), min_size=count, max_size=count))
    sizes = draw(st.lists(st.tuples(st.sampled_from(list(ELEMENTS)), st.integers(0, 9)), min_size=1, max_size=3))
    labels = iter(random.permutation(100).tolist())
    cells = tuple(
        Cells(
            name,
            random.integers(count, size=(size, len(ELEMENTS[name].nodes))),
            np.array([next(labels) for _ in range(size)], int),
        )
        for name, size in sizes
    )

    def groups(limit, *shape):
        names = draw(st.lists(NAMES, max_size=2)) if limit else []
        return {name: random.integers(limit, size=(random.integers(30), *shape)) for name in names}

    numbers = random.permutation(count) * draw(st.sampled_from([1, 7, 10**16 + 1]))
    total = sum(size for _, size in sizes)
    return GivenMesh(np.array(nodes), numbers, cells, groups(count), groups(count, 2), groups(total))


@given(meshes())
def test_a_given_mesh_comes_back_to_the_last_bit(mesh):
    assert reopened(Model(mesh=mesh)).mesh == mesh


@pytest.mark.parametrize(
    "model",
    [
        Model(),
        Model(blocks={"a": Block(("A",), (2.5, 0, 1), "T7")}, members={"m": Member("rope", ("A",), divisions=-1)}),
        Model(mesh=GivenMesh(np.zeros((0, 2)), np.zeros(0, int), ())),
        Model(blocks={"many": Block(tuple(f"corner {k}" for k in range(40)))}),
    ],
)
def test_unfinished_models_are_saved_and_opened(model, tmp_path):
    save(model, tmp_path / "a.toml")
    assert load(tmp_path / "a.toml") == model


def test_a_value_that_could_not_be_read_back_is_refused_before_the_old_file_is_touched(tmp_path):
    model = Model(materials={"steel": Material(1.0)})
    save(model, tmp_path / "a.toml")
    with pytest.raises(ModelError, match=r"cannot be saved. Material 'steel': E is the text \"stiff\""):
        save(replace(model, materials={"steel": Material("stiff")}), tmp_path / "a.toml")
    assert load(tmp_path / "a.toml") == model
