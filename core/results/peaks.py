"""The largest values of the fields that a summary leads with."""

from typing import NamedTuple

import numpy as np

from .fields import FIELDS
from .result import Result
from .singularities import Singularity, singularity_at


class Peak(NamedTuple):
    """The value furthest from zero, where it is, and why it cannot be trusted there, if so."""

    value: float
    x: float
    y: float
    singularity: Singularity | None = None


def peaks(result: Result) -> dict[str, Peak]:
    """The peaks of displacement, von Mises stress and the members' forces, as far as the model has them."""
    found: dict[str, Peak] = {}
    stations = result.members.stations() if result.model.members else None
    for name in (each for each in ("u", "von_mises", "moment", "shear", "axial") if each in result.field_names):
        sampled = [(stations.values[name], stations.points)] if stations and name in stations.values else []
        if result.mesh.plane_count and FIELDS[name].where in ("plane", "anywhere"):
            field = result.plane.field(name)
            sampled.append((field.values, field.layout.points))
        values, points = (np.concatenate(column) for column in zip(*sampled, strict=True))
        at = int(np.nanargmax(np.abs(values)))
        x, y = points[at].tolist()
        singular = singularity_at(result, x, y, nearby=True) if name == "von_mises" else None
        found[name] = Peak(float(values[at]), x, y, singular)
    return found
