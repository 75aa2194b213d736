"""Every field of every form is tried on models that hold every key of the model file."""

import random
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest

import blockfem.core.model as classes
from blockfem.core import Model, ModelError, load
from blockfem.core.edits.units import QUANTITIES
from blockfem.core.files.model_file import model_text, read_model
from blockfem.core.model.checks import entries
from blockfem.core.problems import Item
from blockfem.gui.inspector.fields import Button, Choice, Number, Question, Switch, Text
from blockfem.gui.inspector.forms import form_of, sheet_of
from blockfem.gui.inspector.outline import BRANCHES, described, keys_of
from support.fuzzing import mutated

FOLDER = Path(__file__).parents[2] / "core/files/model_file/format_1"
FILES = [FOLDER / "sketch.toml", FOLDER / "embedded.toml"]

# What an imported file brings is kept as it came. The numbering can only be dropped whole.
NOT_EDITED = {"GivenMesh.numbers", "GivenMesh.cells", "Cells.element", "Cells.nodes", "Cells.numbers"}
NOT_EDITED |= {"Numbering.rows", "Numbering.merged"}


def listed(model):
    kinds = [kind for kind in BRANCHES if kind != "case"]
    nodes = [Item("group", f"node {model.mesh.numbers[0]}")] if model.mesh else []
    return [Item("model"), *(Item(kind, key) for kind in kinds for key in keys_of(model, kind)), *nodes]


def other_values(model, field):
    editor, value = field.editor, field.value
    match editor:
        case Number():
            moved = [value * 0.9 or 0.25] if isinstance(value, int | float) else [0.25]
            return ([2, 7] if editor.limits.whole else moved) + [None] * editor.limits.optional
        case Choice():
            return [each for each, label in editor.options if label][:7]
        case Text(several=True):
            return [value[::-1], value[:1], ("C",), ("bottom",)]
        case Text():
            return ["other", *list(editor.offers(model) if editor.offers else ())[:3]]
        case Switch():
            return [not value]
    return [None] if isinstance(editor, Button) else []


def edits(model):
    """Each field with each model that it can lead to."""
    for item in listed(model):
        described(model, item)
        for field in sheet_of(model, [item]).fields:
            for value in other_values(model, field):
                with suppress(ModelError):
                    try:
                        edited = field.change(model, value)
                    except Question as question:
                        edited = next(reversed(question.answers.values()))(model)
                    yield item, field, value, edited if isinstance(edited, Model) else edited[0]


def changed(old, new):
    """The names, as "Block.thickness", of the dataclass fields in which two values differ."""
    if is_dataclass(old) and type(old) is type(new):
        for each in fields(old):
            before, after = getattr(old, each.name), getattr(new, each.name)
            if before is not after and repr(before) != repr(after):
                yield f"{type(old).__name__}.{each.name}"
                yield from changed(before, after)
    elif isinstance(old, Mapping):
        for key in old.keys() & new.keys():
            yield from changed(old[key], new[key])
    elif isinstance(old, tuple) and isinstance(new, tuple) and len(old) == len(new):
        for pair in zip(old, new, strict=True):
            yield from changed(*pair)


@pytest.fixture(scope="module")
def all_edits():
    return [(model, *edit) for model in map(load, FILES) for edit in edits(model)]


def test_every_field_of_the_model_has_an_editor(all_edits):
    wanted = {f"{name}.{each.name}" for name in classes.__all__ for each in fields(getattr(classes, name))}
    reached = set()
    for model, _, field, _, edited in all_edits:
        names, own = set(changed(model, edited)), field.key.split(".")[0]
        # What a rename or a change of kind sweeps along is not thereby editable.
        direct = {name for name in names if name.startswith(("Model.", "GivenMesh.")) or name.endswith(f".{own}")}
        reached |= direct | ({"Side.arc"} & names if own == "shape" else set())
    assert wanted - reached == NOT_EDITED


def test_a_field_shows_what_was_entered_in_it(all_edits):
    checked = 0
    for _, item, field, value, edited in all_edits:
        if isinstance(field.editor, Button) or field.key in ("name", "library") or field.key.startswith("kind"):
            continue
        shown = next(each.value for each in form_of(edited, item).fields if each.key == field.key)
        wanted = "" if (field.key, value) == ("case", "default") else value
        assert shown == (pytest.approx(wanted) if isinstance(wanted, float) else wanted), (item, field.key)
        checked += 1
    assert checked > 400


def test_every_edit_can_be_saved_and_opened_again(all_edits):
    for _, item, field, _, edited in all_edits[::7]:
        assert read_model(model_text(edited), None)[0] == edited, (item, field.key)


def test_each_number_is_entered_in_the_unit_that_it_is_converted_by():
    model, seen = load(FILES[0]), set()
    for item, part in entries(model):
        for field in form_of(model, item).fields:
            key = field.key.split(".")[0]
            if isinstance(field.editor, Number) and key in QUANTITIES.get(type(part), {}):
                assert field.editor.quantity == QUANTITIES[type(part)][key]
                seen.add((type(part), key))
    assert len(seen) == sum(map(len, QUANTITIES.values())) - 1  # A sketch has no Region.


def test_a_faulty_model_can_still_be_shown_and_edited():
    chance, tried = random.Random(3), 0
    texts = [path.read_text(encoding="utf-8") for path in FILES]
    while tried < 6:
        try:
            model, _ = read_model(mutated(chance.choice(texts), chance), None)
        except ModelError:
            continue
        tried += 1
        assert sum(1 for _ in edits(model)) > 10
