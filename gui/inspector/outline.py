"""What the model tree lists, and the few words that describe each entry."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ...core.edits.items import get_item
from ...core.edits.units import QUANTITIES
from ...core.model import Load, Model, Support
from ...core.model.model import DEFAULT_CASE
from ...core.model.names import block_sides, curved_sides, side_ends, side_name
from ...core.model.numbers import format_number
from ...core.model.units import unit_label
from ...core.problems import Item, Problem, counted
from ..state.workspace import Workspace
from .forms.common import measured
from .forms.loads import KINDS, varies
from .forms.parts import contents
from .forms.settings import ANALYSES


class Case(NamedTuple):
    """A load case. It is no item of the model, but stands for the items that name it."""

    kind: str
    key: str


Entry = Item | Case

BRANCHES = {
    "material": "Materials", "section": "Sections", "block": "Blocks", "member": "Members", "region": "Regions",
    "group": "Groups", "support": "Supports", "tie": "Ties", "load": "Loads", "case": "Load cases",
    "combination": "Combinations", "point": "Points", "side": "Sides",
}  # fmt: skip


def keys_of(model: Model, kind: str) -> Sequence[str | int]:
    """The keys of the entries in one branch."""
    mesh = model.mesh
    if kind == "case":
        return () if (cases := model.cases) == (DEFAULT_CASE,) else cases
    if kind == "region":
        return tuple(dict.fromkeys((*(("all", *mesh.cell_groups) if mesh else ()), *model.regions)))
    if kind == "group":
        return tuple({**mesh.edge_groups, **mesh.node_groups}) if mesh else ()
    if kind == "side":
        named, found = set(curved_sides(model)), dict[frozenset[str], tuple[str, str]]()
        for block in model.blocks.values():
            for ends in block_sides(block):
                found.setdefault(frozenset(ends), ends)
        return (*model.sides, *(side_name(ends) for key, ends in found.items() if key not in named))
    values = getattr(model, f"{kind}s")
    return range(len(values)) if isinstance(values, tuple) else tuple(values)


def items_of(model: Model, entry: Entry) -> list[Item]:
    """What choosing the entry selects."""
    if isinstance(entry, Item):
        return [entry]
    acting: list[tuple[Item, Any]] = [(Item("load", index), load) for index, load in enumerate(model.loads)]
    acting += [(Item("support", n), each) for n, each in enumerate(model.supports) if any(each.displacement.values())]
    acting += [(Item("tie", index), tie) for index, tie in enumerate(model.ties) if tie.value]
    return [item for item, part in acting if (part.case or DEFAULT_CASE) == entry.key]


def same_items(item: Item) -> list[Item]:
    """The item under each name that it may go by: a side from either end, a cell group as a region."""
    if item.kind == "side":
        name = str(item.key)
        cuts = [at for at, letter in enumerate(name) if letter == "-"]
        return [item, *(Item("side", f"{name[at + 1 :]}-{name[:at]}") for at in cuts)]
    other = {"group": "region", "region": "group", "model": "analysis", "analysis": "model"}.get(item.kind)
    return [item, item._replace(kind=other)] if other else [item]  # type: ignore[arg-type]


def problems_by_item(workspace: Workspace) -> Mapping[Item, list[Problem]]:
    """An empty model is where everyone starts, so it has none."""
    model, found = workspace.document.model, dict[Item, list[Problem]]()
    if model.blocks or model.members or model.mesh:
        for problem in dict.fromkeys((*workspace.outcome.problems, *workspace.document.problems)):
            for item in problem.items:
                found.setdefault(item, []).append(problem)
    return found


def described(model: Model, entry: Entry) -> tuple[str, str]:
    """The entry's name, and its main values."""
    name = str(entry.key)
    if isinstance(entry, Case):
        return name, counted(len(items_of(model, entry)), "load")
    part = get_item(model, entry)
    if entry.kind == "model":
        return " ".join(model.title.split()) or "Model", ANALYSES.get(model.analysis.type, "").lower()
    if entry.kind == "side":
        return name, "" if part is None or not side_ends(model, name) else "arc" if part.arc else "mid point"
    if entry.kind in ("region", "group"):
        made = part.material if part and entry.kind == "region" else ""
        return name, made or (contents(model.mesh, name) if model.mesh else "")
    if part is None:
        return name, ""
    if isinstance(entry.key, int):
        name = _some([term[0] for term in part.terms] if entry.kind == "tie" else part.on) or "everything"
        return f"{entry.key + 1}  {name}", _detail(model, entry.kind, part)
    return name, _detail(model, entry.kind, part)


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:3]) + ("…" if len(names) > 3 else "")


def _numbers(value: Any) -> str:
    return ", ".join(map(_numbers, value)) if isinstance(value, tuple) else format_number(value, 4)


def _detail(model: Model, kind: str, part: Any) -> str:
    match kind:
        case "material":
            return f"E {measured(model, part.E, 'stress')}"
        case "section":
            return (
                f"A {measured(model, part.area, 'area')}"
                if part.area
                else "I-section"
                if part.shape == "I"
                else part.shape or ""
            )
        case "point":
            return _numbers(part)
        case "block":
            return ", ".join(filter(None, (part.element, part.material)))
        case "member":
            return f"{part.type} {'-'.join(part.ends)}"
        case "support":
            return _holding(part)
        case "load":
            return ", ".join(_loading(model, part, each) for each in part.kinds)
        case "combination":
            return " + ".join(f"{_numbers(factor)} {case}" for case, factor in part.items())
    return ""


def _holding(support: Support) -> str:
    whole = {"x", "y"} <= set(support.fix)
    words = ["clamped" if "rotation" in support.fix else "held x, y"] if whole else []
    words += [f"held {', '.join(support.fix)}"] if support.fix and not whole else []
    if support.roller is not None:
        words.append("roller" if isinstance(support.roller, str) else f"roller {_numbers(support.roller)}°")
    return ", ".join(words + ["displaced"] * bool(support.displacement) + ["spring"] * bool(support.spring))


def _loading(model: Model, load: Load, kind: str) -> str:
    value = getattr(load, kind)
    if isinstance(value, str):
        return value
    if kind == "gravity" or varies(kind, value):
        return f"{'varying ' * (kind != 'gravity')}{KINDS[kind].lower()}"
    unit = unit_label(QUANTITIES[Load][kind], model.units)
    return f"{_numbers(value)} {unit}" if unit else f"{KINDS[kind].lower()} {_numbers(value)}"
