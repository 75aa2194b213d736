"""Building small models by edits, and looking at what came out."""

from blockfem.core.edits import add_patches, new_model, rectangle
from blockfem.core.edits.points import point_at
from blockfem.core.elements.plane import determinants, jacobians
from blockfem.core.meshing import build_mesh
from blockfem.core.model.checks import check


def rectangles(*corners):
    model = new_model()
    for pair in corners:
        model, _ = add_patches(model, rectangle(*pair))
    return model


def point(model, place):
    name = point_at(model, place)
    assert name, f"no point at {place}"
    return name


def side(model, start, end):
    return f"{point(model, start)}-{point(model, end)}"


def faults(model):
    """Every error and warning short of solving: also folds, overlaps and sides that touch without being joined."""
    return [problem.message for problem in (*check(model), *build_mesh(model).problems)]


def area(model):
    mesh, total = build_mesh(model), 0.0
    for each in mesh.sets:
        rule = each.element.fine_rule
        total += (determinants(jacobians(each.element, mesh.nodes[each.nodes], rule.points)) @ rule.weights).sum()
    return total
