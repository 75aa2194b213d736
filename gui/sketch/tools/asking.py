"""Numbers typed on the canvas for what is selected: a load's value, a point's place, a radius or a shift."""

from collections.abc import Callable
from typing import NamedTuple

from ....core.edits import Motion, move_hole, set_mid, transform
from ....core.edits.amounts import answered, number_or_pair, question
from ....core.edits.circles import Circle, arc_mid, circles
from ....core.edits.items import has_item
from ....core.edits.references import points_of
from ....core.model import Model
from ....core.model.model import Pair
from ....core.model.names import Ends, curved_sides, side_ends
from ....core.model.numbers import NumberError, parse_number, parse_point
from ....core.model.units import unit_label
from ....core.problems import Item, ModelError
from ...state.document import Document


class Asked(NamedTuple):
    """The prompt, the name of the undo step, and the model that a typed text gives."""

    prompt: str
    label: str
    read: Callable[[str], Model]


def asked_for(model: Model, items: tuple[Item, ...]) -> Asked | None:
    unit = f" ({label})" if (label := unit_label("length", model.units)) else ""
    if len(items) == 1 and (asked := question(model, items[0])):
        return Asked(asked[0], f"Change {items[0].kind}", lambda text: answered(model, items[0], text))
    sides = [ends for item in items if item.kind == "side" and (ends := side_ends(model, str(item.key)))]
    if sides and len(sides) == len(items):
        chosen = set(map(frozenset, sides))
        for circle in circles(model):
            if chosen <= set(map(frozenset, circle.sides)):
                return Asked(f"Radius{unit}", "Change radius", lambda text: _resized(model, circle, text))  # noqa: B023
        if len(sides) == 1:
            prompt = f"Radius of an arc, or mid point x, y{unit}"
            return Asked(prompt, "Curve side", lambda text: _curved(model, sides[0], text))
    if not (names := points_of(model, items)):
        return None
    origin: Pair = model.points[names[0]] if len(names) == 1 else (0.0, 0.0)

    def moved(text: str) -> Model:
        by = complex(*parse_point(text, model.units, origin)) - complex(*origin)
        return transform(model, items, Motion(by))

    return Asked(f"Move {names[0]} to x, y{unit}" if len(names) == 1 else f"Move by x, y{unit}", "Move", moved)


def _resized(model: Model, circle: Circle, text: str) -> Model:
    if (radius := parse_number(text, "length", model.units)) <= 0:
        raise NumberError("Type a radius above zero.")
    return move_hole(model, circle, circle.centre, radius)


def _curved(model: Model, ends: Ends, text: str) -> Model:
    value = number_or_pair(text, "length", model.units)
    if not isinstance(value, tuple):
        return set_mid(model, ends, arc_mid(model, ends, value), True)
    side = curved_sides(model).get(frozenset(ends))
    return set_mid(model, ends, value, bool(side and side.arc))


def show_typed(document: Document, asked: Asked, text: str) -> Model:
    """Preview what a text gives. One that cannot be read leaves no preview behind, and raises ModelError."""
    try:
        model = asked.read(text)
    except ModelError:
        document.revert()
        raise
    selection = document.selection
    # A half-typed place may lie on another point. Joining them would drop the selection that is being typed for.
    if all(has_item(model, item) for item in selection):
        document.preview(model)
    return model
