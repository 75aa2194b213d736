"""The one table of fields, which probes, legends, JSON, exports and reports all go by."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ..arrays import Floats
from ..model.units import Quantity, unit_label
from ..problems import ModelError, suggestion


class Stress(NamedTuple):
    """In-plane stresses at some points, with what else the other fields need there. `expansion` is α ΔT."""

    sx: Floats
    sy: Floats
    txy: Floats
    E: Floats
    nu: Floats
    expansion: Floats
    plane: str

    def sz(self) -> Floats:
        if self.plane == "stress":
            return np.zeros_like(self.sx)
        return self.nu * (self.sx + self.sy) - self.E * self.expansion

    def radius(self) -> Floats:
        """Of Mohr's circle."""
        return np.hypot((self.sx - self.sy) / 2, self.txy)

    def angle(self) -> Floats:
        """From x to the larger principal stress, in (-90, 90] degrees; round-off in the shear does not flip it."""
        shear = np.where(np.abs(self.txy) > 1e-11 * np.abs(self.sx - self.sy), self.txy, 0.0)
        return np.asarray(np.degrees(np.arctan2(2 * shear, self.sx - self.sy)) / 2)

    def von_mises(self) -> Floats:
        sx, sy, sz = self.sx, self.sy, self.sz()
        return np.sqrt(((sx - sy) ** 2 + (sy - sz) ** 2 + (sz - sx) ** 2) / 2 + 3 * self.txy**2)

    def strain(self, along: Floats, across: Floats) -> Floats:
        """The total normal strain, thermal part included."""
        return (along - self.nu * (across + self.sz())) / self.E + self.expansion

    def energy(self) -> Floats:
        """The strain energy per volume."""
        sx, sy, sz = self.sx, self.sy, self.sz()
        normal = sx**2 + sy**2 + sz**2 - 2 * self.nu * (sx * sy + sy * sz + sz * sx)
        return (normal / 2 + (1 + self.nu) * self.txy**2) / self.E


@dataclass(frozen=True)
class Field:
    """`where` it exists: "anywhere", in "plane" elements, on any "member", or on a "beam" alone."""

    name: str
    label: str
    quantity: Quantity
    where: Literal["anywhere", "plane", "member", "beam"]
    from_stress: Callable[[Stress], Floats] | None = None
    signed: bool = True

    def unit(self, units: str | None) -> str:
        return unit_label(self.quantity, units)


FIELDS = {
    field.name: field
    for field in (
        Field("von_mises", "Von Mises stress", "stress", "plane", Stress.von_mises, signed=False),
        Field("sx", "Stress σx", "stress", "plane", lambda s: s.sx),
        Field("sy", "Stress σy", "stress", "plane", lambda s: s.sy),
        Field("txy", "Shear stress τxy", "stress", "plane", lambda s: s.txy),
        Field("sz", "Stress σz", "stress", "plane", Stress.sz),
        Field("s1", "Principal stress σ1", "stress", "plane", lambda s: (s.sx + s.sy) / 2 + s.radius()),
        Field("s2", "Principal stress σ2", "stress", "plane", lambda s: (s.sx + s.sy) / 2 - s.radius()),
        Field("angle", "Angle of σ1", "angle", "plane", Stress.angle),
        Field("max_shear", "Maximum in-plane shear", "stress", "plane", Stress.radius, signed=False),
        Field("ex", "Strain εx", "number", "plane", lambda s: s.strain(s.sx, s.sy)),
        Field("ey", "Strain εy", "number", "plane", lambda s: s.strain(s.sy, s.sx)),
        Field("gxy", "Shear strain γxy", "number", "plane", lambda s: 2 * (1 + s.nu) * s.txy / s.E),
        Field("moment", "Bending moment", "moment", "beam"),
        Field("shear", "Shear force", "force", "beam"),
        Field("axial", "Axial force", "force", "member"),
        Field("stress", "Axial stress", "stress", "member"),
        Field("u", "Displacement", "length", "anywhere", signed=False),
        Field("ux", "Displacement ux", "length", "anywhere"),
        Field("uy", "Displacement uy", "length", "anywhere"),
        Field("rz", "Rotation", "rotation", "beam"),
        Field("error", "Estimated error", "percent", "plane", signed=False),
    )
}
"""`error` is each element's part of the estimated error: the squares add up to the square of the total."""

STRESS_FIELDS = {name: field.from_stress for name, field in FIELDS.items() if field.from_stress is not None}

REACTIONS = {
    field.name: field
    for field in (
        Field("rx", "Reaction Rx", "force", "anywhere"),
        Field("ry", "Reaction Ry", "force", "anywhere"),
        Field("rm", "Reaction moment", "moment", "beam"),
    )
}
"""What a probe also gives at a supported node."""

PROBED = {**FIELDS, **REACTIONS}


def field_named(name: str) -> Field:
    if name not in PROBED:
        raise ModelError(f"There is no field '{name}'. {suggestion(name, PROBED)}")
    return PROBED[name]


def displacement_fields(moved: Floats) -> dict[str, Floats]:
    """The fields of displacements (..., 2)."""
    return {"ux": moved[..., 0], "uy": moved[..., 1], "u": np.hypot(moved[..., 0], moved[..., 1])}
