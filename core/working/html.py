"""The working as HTML that both a browser and Qt's rich text show: tables and inline styles only."""

import re
from collections.abc import Iterable
from html import escape, unescape
from math import ceil

import numpy as np

from ..results.result import Result
from .element_steps import element_working
from .steps import Label, Matrix, Step, Working
from .subject import Subject
from .system_steps import SystemWorking
from .typeset import Typeset, formula_lines, lies_down, typeset

_LETTERS_ACROSS = 116
"""A matrix is cut into strips that are no wider than this many digits, labels and all, so that it fits a page."""
_MOST_REPEATED = 8
"""A square matrix of more rows is given for the first Gauss point only."""
_MOST_ELEMENTS = 4
_TAG = re.compile("<[^>]*>")
_FAINT = "color:#66727f;font-size:small;"
_RULE = "1px solid #1f2933"


def report_html(result: Result, elements: tuple[int, ...] = ()) -> str:
    """The working of the system and of the `elements` (indices).

    Without any: of all the elements of a small model, and of the first of each kind in a larger one.
    """
    subject, mesh = Subject.solved(result), result.mesh
    left_out = ""
    if not elements and mesh.element_count <= _MOST_ELEMENTS:
        elements = tuple(np.argsort(subject.numbers).tolist())
    elif not elements:
        kinds = {member.type: name for name, member in reversed(list(result.model.members.items()))}
        members = (mesh.plane_count + int(mesh.members.first[mesh.members.index[name]]) for name in kinds.values())
        elements = tuple(sorted([*(int(each.index[0]) for each in mesh.sets), *members])[:_MOST_ELEMENTS])
        left_out = f"<p>Of the {mesh.element_count:,} elements, the first of each kind is worked through here.</p>"
    parts = [element_working(subject, element) for element in elements]
    return left_out + "".join(map(working_html, [*parts, SystemWorking(subject, elements[0]).working()]))


def working_html(working: Working) -> str:
    """An h3 heading, and each step under an h4."""
    note = f"<p>{escape(working.note)}</p>" if working.note else ""
    steps = [step for step in working.steps if not _bulky(step)]
    if len(steps) < len(working.steps):
        note += "<p>The share of k is given for the first Gauss point. The Working panel has the others.</p>"
    return f"<h3>{escape(working.title)}</h3>{note}" + "".join(map(_step, steps))


def _bulky(step: Step) -> bool:
    shapes = (each.values.shape for each in step.matrices if each.values.ndim == 2)
    return bool(step.point) and any(min(shape) > _MOST_REPEATED for shape in shapes)


def _step(step: Step) -> str:
    title = step.title if step.point is None else f"{step.title}, Gauss point {step.point + 1}"
    parts = [f"<h4>{escape(title)}</h4>"]
    if not step.point:
        parts.append(f"<p>{escape(step.sentence)}</p>")
        for line, rows in formula_lines(step.formula):
            parts.append(_bracketed(f"<i>{line}</i>", rows) if rows else f"<p><i>{line}</i></p>")
    if step.pattern:
        parts.append(f"<p>{escape(step.pattern.caption)}</p>")
    numbers = [typeset(each) for each in step.matrices if not each.values.ndim]
    parts += [_matrix(each, lies_down(each, ())) for each in step.matrices if each.values.ndim]
    if numbers:
        texts = (f"{each.symbol} = {each.cells[0][0]} {escape(each.unit)}".strip() for each in numbers)
        parts.append(f"<p>{', &nbsp; '.join(texts)}</p>")
    return "".join(parts)


def _matrix(matrix: Matrix, lying: bool) -> str:
    shown, strips = typeset(matrix, lying), []
    width = len(shown.cells[0]) if shown.cells else 0
    count = _columns_at_once(shown, width)
    for start in range(0, width, count):
        part = slice(start, start + count)
        lead = f"{shown.symbol} = {shown.factor}" if not start else f"{shown.symbol}, continued<br>{shown.factor}"
        cells = [row[part] for row in shown.cells]
        sides = not start, part.stop >= width
        strips.append(_bracketed(lead, cells, shown.rows, shown.columns[part], shown.unit, sides))
    return "".join(strips)


def _columns_at_once(shown: Typeset, width: int) -> int:
    """As many as fit, shared evenly among the strips."""

    def longest(texts: Iterable[str]) -> int:
        return 2 + max((len(unescape(_TAG.sub("", text))) for text in texts), default=0)

    lead = longest([f"{shown.symbol} = {shown.factor}", f"{shown.symbol}, continued"])
    margins = lead + longest(_label(each, "  ") for each in shown.rows) + min(longest([shown.unit]), 12)
    column = longest([*(cell for row in shown.cells for cell in row), *(each.name for each in shown.columns)])
    strips = ceil(width / max((_LETTERS_ACROSS - margins) // column, 1))
    return max(ceil(width / max(strips, 1)), 1)


def _cell(content: str, style: str = "", attributes: str = "") -> str:
    return f'<td {attributes} style="border:none;padding:1px 5px;white-space:nowrap;{style}">{content}</td>'


def _label(label: Label, between: str) -> str:
    return between.join(filter(None, (escape(label.name), label.freedom)))


def _bracketed(
    lead: str,
    cells: list[list[str]],
    rows: tuple[Label, ...] = (),
    columns: tuple[Label, ...] = (),
    unit: str = "",
    sides: tuple[bool, bool] = (True, True),
) -> str:
    """A table of `lead` [ `cells` ], with the labels above and to the right, and the unit below."""
    span = f'rowspan="{len(cells)}" valign="middle"'
    left, right = (
        f'<td {span} width="4" style="padding:0;border:none;{f"border-{side}:{_RULE};" if shown else ""}'
        + (f"border-top:{_RULE};border-bottom:{_RULE};" if shown else "")
        + '"></td>'
        for side, shown in zip(("left", "right"), sides, strict=True)
    )
    lines = []
    if columns:
        heads = "".join(_cell(_label(each, "<br>"), _FAINT, 'align="right"') for each in columns)
        lines.append(_cell("", attributes='colspan="2"') + heads)
    for position, row in enumerate(cells):
        line = "".join(_cell(each, attributes='align="right"') for each in row)
        line = line if position else _cell(lead, attributes=span) + left + line + right
        lines.append(line + (_cell(_label(rows[position], " &nbsp;"), _FAINT) if rows else ""))
    if unit:
        lines[bool(columns)] += _cell(escape(unit), "white-space:normal;", span)
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    style = "border-collapse:collapse;margin:4px 0;width:auto;page-break-inside:avoid;"
    return f'<table class="matrix" cellspacing="0" style="{style}">{body}</table>'
