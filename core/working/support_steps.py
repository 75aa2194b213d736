"""The working of supports and ties: their equations, the penalty constant, and what they add to K and F."""

from dataclasses import replace

import numpy as np

from ..analysis.constraints import Constraints
from ..analysis.supports import Equations, Role
from ..arrays import Bools, Floats, Ints
from .steps import Matrix, Step, labels
from .subject import Subject

MOST_SHOWN = 12
"""Of a long list of equations or reactions, this many are shown."""
_ROLES = {
    Role.FIXED: "held",
    Role.ROLLER: "roller",
    Role.TIE: "tie",
    Role.STRAIGHT_BAR: "keeps a bar straight",
    Role.SLACK: "no stiffness, held for you",
}


def _on_one_freedom(found: Equations, rows: Ints) -> Bools:
    return np.asarray(abs(found.matrix[rows]).sign().sum(axis=1) == 1)


def _chosen(found: Equations, rows: Ints, near: Ints) -> Ints:
    """All the `rows` if they are few; else those on the freedoms `near`, then those that couple freedoms."""
    order = np.lexsort((_on_one_freedom(found, rows), abs(found.matrix[rows][:, near]).sum(axis=1) == 0))
    chosen = rows[order[:MOST_SHOWN]]
    return chosen[np.argsort(found.matrix.indices[found.matrix.indptr[chosen]], kind="stable")]


def _part(shown: int, count: int) -> str:
    return "." if shown == count else f"; {shown} of {count:,} are shown, starting with any on the chosen element."


def equations(subject: Subject, weights: Floats, near: Ints) -> Step:
    """The equations βᵀ Q = β0, for the `weights` (cases,) of prescribed values."""
    constraints = subject.system.constraints
    found, formula = constraints.equations, "β^{T} Q = β_{0}"
    if not len(found.role):
        return Step("", formula, "No freedom is held, and there is no roller or tie.")
    rows = _chosen(found, np.arange(len(found.role)), near)
    shown = found[rows]
    freedoms = np.unique(shown.matrix.indices)
    names = labels(
        (f"{shown.item(row)}, " if role <= Role.ROLLER else "")
        + (str(shown.item(row)) if role == Role.TIE else _ROLES[Role(role)])
        + (": penalty" if constraints.by_penalty[rows[row]] else ": eliminated")
        for row, role in enumerate(shown.role.tolist())
    )
    beta = Matrix("beta", "β^{T}", shown.matrix[:, freedoms].toarray(), "", names, subject.freedom_labels(freedoms))
    formula += ",   roller: u sin θ − v cos θ = 0" * bool((found.role == Role.ROLLER).any())
    return Step(
        "",
        formula,
        "Each row is an equation that the displacements must meet" + _part(len(rows), len(found.role)),
        (beta, Matrix("beta_0", "β_{0}", shown.values @ weights)),
    )


def penalty_constant(subject: Subject) -> Step:
    system, unit = subject.system, subject.unit("stiffness")
    diagonal = system.diagonal
    (where,) = subject.freedom_labels(np.array([diagonal.argmax()]))
    return Step(
        "",
        "C = factor × max K_{ii}",
        f"C is a spring far stiffer than the structure, whose largest diagonal term is at {where}.",
        (
            Matrix("K_max", "max K_{ii}", diagonal.max(), unit),
            Matrix("factor", "factor", subject.model.analysis.penalty_factor),
            Matrix("C", "C", system.penalty, unit),
        ),
    )


def added_terms(subject: Subject, weights: Floats, near: Ints) -> Step:
    """What each inclined roller and tie adds to K and F; then what the rest add to the diagonal."""
    constraints, C = subject.system.constraints, subject.system.penalty
    found, shown = constraints.equations, list[Matrix]()
    penalised = np.flatnonzero(constraints.by_penalty)
    rows = _chosen(found, penalised, near)
    single = _on_one_freedom(found, rows)
    held, coupled = rows[single], rows[~single]
    groups = [(f"_{place + 1}", coupled[[place]]) for place in range(len(coupled))]
    for ending, group in groups + [("_held", held)] * bool(len(held)):
        alone = _only(constraints, group)
        freedoms = np.unique(alone.penalised.matrix.indices)
        names, unit = subject.freedom_labels(freedoms), subject.unit("stiffness")
        added = alone.added_stiffness(C)[freedoms][:, freedoms].toarray()
        if group is held:
            shown.append(Matrix(f"dK{ending}", "ΔK_{ii}", added.diagonal(), unit, names, factor=C))
        else:
            shown.append(Matrix(f"dK{ending}", "ΔK", added, unit, names, names, factor=C))
        pull = C * (alone.penalised.matrix.T @ (alone.penalised.values @ weights))[freedoms]
        if pull.any():
            shown.append(Matrix(f"dF{ending}", "ΔF", pull, subject.units("force", freedoms), names, factor=C))
    sprung = np.flatnonzero(constraints.springs)
    if len(first := sprung[np.argsort(~np.isin(sprung, near), kind="stable")[:MOST_SHOWN]]):
        unit = subject.units("stiffness", first)
        shown.append(Matrix("k_s", "k_{s}", constraints.springs[first], unit, subject.freedom_labels(first)))
    formulas = ["ΔK = C β β^{T},   ΔF = C β_{0} β"] * bool(len(rows)) + ["ΔK_{ii} = k_{s}"] * bool(len(sprung))
    sentence = (
        "Each equation held by penalty adds a spring of stiffness C along its β"
        if len(rows)
        else "A spring to ground adds its stiffness to the diagonal"
    )
    sentence += _part(len(rows) + len(first), len(penalised) + len(sprung))
    return Step("", ",   ".join(formulas), sentence, tuple(shown))


def _only(constraints: Constraints, rows: Ints) -> Constraints:
    """The constraints with no springs, and only these equations held by penalty."""
    chosen = np.isin(np.arange(len(constraints.by_penalty)), rows)
    return replace(constraints, by_penalty=chosen, springs=np.zeros_like(constraints.springs), coupling=None)
