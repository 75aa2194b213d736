"""What the properties panel shows, as plain values: each field has its editor, its value and the edit it makes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from ...core.edits.items import get_item, rename_item, replace_items
from ...core.model import Model
from ...core.model.units import Quantity
from ...core.problems import Item
from ..widgets.number_edit import Limits

Edited = Model | tuple[Model, Item]
"""A changed model, and perhaps the item to select in it."""
Change = Callable[[Model, Any], Edited]
Path = tuple[str | int, ...]

MIXED: Any = object()
"""The value of a field in which the selected items differ."""
POSITIVE = Limits(positive=True)
COUNT = Limits(minimum=1, maximum=1_000_000, whole=True)


class Number(NamedTuple):
    """`empty` says what no value means. `typical` sets the pace of a drag from zero."""

    quantity: Quantity = "number"
    limits: Limits = Limits()
    empty: str = ""
    typical: float = 0.0
    formula: bool = False


class Text(NamedTuple):
    """`offers` gives names to pick from. With `several`, the value is a tuple of names."""

    empty: str = ""
    offers: Callable[[Model], Iterable[str]] | None = None
    several: bool = False


class Choice(NamedTuple):
    """Values with their labels. An empty label is a dividing line."""

    options: tuple[tuple[Any, str], ...]


class Switch(NamedTuple):
    """A tick box."""


class Button(NamedTuple):
    """Makes its change when pressed."""


class Heading(NamedTuple):
    """The title of the fields below it."""


class Note(NamedTuple):
    """A value that is only read."""


Editor = Number | Text | Choice | Switch | Button | Heading | Note


class Field(NamedTuple):
    """`undo` names the edit where "Change" and the label would not."""

    key: str
    label: str
    editor: Editor
    value: Any = None
    change: Change | None = None
    tip: str = ""
    undo: str = ""


@dataclass(frozen=True, slots=True)
class Joint:
    """A change that `run` can make for many `subject`s in one pass over the model."""

    run: Callable[[Model, list[Any], Any], Model]
    subject: Any

    def __call__(self, model: Model, value: Any) -> Model:
        return self.run(model, [self.subject], value)


class Question(Exception):
    """A change that can be made in several ways. `answers` holds the edit for each button."""

    def __init__(self, text: str, answers: Mapping[str, Callable[[Model], Edited]]) -> None:
        super().__init__(text)
        self.answers = answers


def choice(options: Mapping[Any, str] | Iterable[str]) -> Choice:
    return Choice(tuple(options.items() if isinstance(options, Mapping) else ((each, each) for each in options)))


class Form:
    """Collects the fields of one item. Among several selected, it is not `alone`, and leaves out what is its own."""

    def __init__(self, model: Model, item: Item, alone: bool = True) -> None:
        self.model, self.item, self.alone = model, item, alone
        self.part = get_item(model, item)
        self.fields: list[Field] = []
        self.main = ""
        """The key of the value that is most likely to be edited."""

    def add(
        self, key: str, label: str, editor: Editor, value: Any, change: Change, tip: str = "", undo: str = ""
    ) -> None:
        self.fields.append(Field(key, label, editor, value, change, tip, undo))

    def own(
        self, key: str, label: str, editor: Editor, value: Any, change: Callable[[Any, Any], Any], tip: str = "",
        undo: str = "",
    ) -> None:  # fmt: skip
        """A field whose `change` needs and alters this item's value only."""
        self.add(key, label, editor, value, Joint(change_parts, (self.item, change)), tip, undo)

    def put(self, key: str, label: str, editor: Editor, tip: str = "", path: Path = (), undo: str = "") -> None:
        """A field for the attribute `key` of the item, or for what `path` leads to inside it."""
        path, value = path or (key,), self.part
        for step in path:
            value = _inside(value, step)
        self.own(key, label, editor, value, partial(_with, path), tip, undo)

    def name(self) -> None:
        if self.alone:
            item = self.item

            def renamed(model: Model, name: str) -> Edited:
                return rename_item(model, item, name), Item(item.kind, name)

            self.add("name", "Name", Text(), item.key, renamed, undo=f"Rename {item.kind}")

    def heading(self, text: str) -> None:
        self.fields.append(Field(f"heading {text}", text, Heading()))

    def note(self, key: str, label: str, text: str) -> None:
        if self.alone:
            self.fields.append(Field(key, label, Note(), text))

    def button(self, key: str, label: str, run: Callable[[Model], Edited], tip: str = "") -> None:
        self.add(key, label, Button(), None, lambda model, _: run(model), tip, label)


def change_parts(model: Model, parts: list[tuple[Item, Callable[[Any, Any], Any]]], value: Any) -> Model:
    return replace_items(model, {item: change(get_item(model, item), value) for item, change in parts})


def _inside(value: Any, step: str | int) -> Any:
    if isinstance(step, int):
        return value[step]
    return value.get(step) if isinstance(value, dict) else getattr(value, step)


def _with(path: Path, whole: Any, value: Any) -> Any:
    """`whole` with `value` at the end of the path. None takes an entry out of a table."""
    step = path[0]
    if len(path) > 1:
        value = _with(path[1:], _inside(whole, step), value)
    if isinstance(step, int):
        return (*whole[:step], value, *whole[step + 1 :])
    if isinstance(whole, dict):
        return {key: each for key, each in {**whole, step: value}.items() if each is not None}
    return replace(whole, **{step: value})


def shared(forms: Sequence[Form]) -> list[Field]:
    """The fields that all the forms have, each changing every item."""
    if len(forms) == 1:
        return forms[0].fields
    tables = [{field.key: field for field in form.fields} for form in forms]
    found: list[Field] = []
    for key, first in tables[0].items():
        same = [table[key] for table in tables if key in table]
        editor = _common([field.editor for field in same]) if len(same) == len(tables) else None
        if editor is None:
            continue
        if isinstance(editor, Heading) and found and isinstance(found[-1].editor, Heading):
            found.pop()
        value = first.value if all(field.value == first.value for field in same) else MIXED
        changes = [field.change for field in same if field.change]
        found.append(first._replace(editor=editor, value=value, change=partial(_change_all, changes)))
    return found[:-1] if found and isinstance(found[-1].editor, Heading) else found


def _common(editors: list[Editor]) -> Editor | None:
    """An editor that suits them all. Numbers must agree in their quantity and limits."""
    first = editors[0]
    if any(type(each) is not type(first) for each in editors):
        return None
    if isinstance(first, Number) and any(each[:2] != first[:2] for each in editors):
        return None
    if isinstance(first, Choice):
        lists = {each.options for each in editors if isinstance(each, Choice)}
        options = tuple(option for option in first.options if all(option in each for each in lists))
        return Choice(options) if options else None
    return first


def _change_all(changes: list[Change], model: Model, value: Any) -> Model:
    joined: dict[Callable[[Model, list[Any], Any], Model], list[Any]] = {}
    for change in changes:
        if isinstance(change, Joint):
            joined.setdefault(change.run, []).append(change.subject)
        else:
            edited = change(model, value)
            model = edited if isinstance(edited, Model) else edited[0]
    for run, subjects in joined.items():
        model = run(model, subjects, value)
    return model
