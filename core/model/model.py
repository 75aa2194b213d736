"""The model's classes. Their fields are the keys of the model file.

Any values may be held, so that unfinished work can be edited and saved; `checks.check` says what is wrong.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .frozen import Frozen
from .given_mesh import GivenMesh

Pair = tuple[float, float]

PLANES = ("stress", "strain")
ANALYSIS_TYPES = ("static", "vibration", "buckling")
CONSTRAINT_MODES = ("penalty", "exact", "textbook")
ELEMENT_NAMES = ("T3", "T6", "T10", "Q4", "Q8", "Q9")
MEMBER_TYPES = ("beam", "bar", "spring")
DIRECTIONS = ("x", "y", "rotation")
LOAD_KINDS = ("force", "moment", "pressure", "traction", "distributed", "body_force", "gravity", "temperature_rise")
DEFAULT_CASE = "default"
"""The load case of loads and prescribed displacements that name none."""


@dataclass(frozen=True)
class Analysis(Frozen):
    """What to compute, and how supports enter the equations."""

    type: str = "static"
    modes: int = 5
    constraints: str = "penalty"
    penalty_factor: float = 1e4


@dataclass(frozen=True)
class Material(Frozen):
    """Linear, elastic and isotropic: Young's modulus, Poisson's ratio, thermal expansion and mass density."""

    E: float
    nu: float = 0.0
    alpha: float = 0.0
    density: float = 0.0


@dataclass(frozen=True)
class Section(Frozen):
    """A member's cross-section, by its numbers or by a `shape` and that shape's dimensions.

    By numbers, a beam deforms in shear if it has a `shear_area`; by shape, unless `shear` is false.
    """

    area: float | None = None
    inertia: float | None = None
    shear_area: float | None = None
    shape: str | None = None
    width: float | None = None
    depth: float | None = None
    diameter: float | None = None
    wall: float | None = None
    flange: float | None = None
    web: float | None = None
    shear: bool = True


@dataclass(frozen=True)
class Side(Frozen):
    """A curved or graded side: a parabola through `mid`, or with `arc` an evenly divided circular arc."""

    mid: Pair
    arc: bool = False


@dataclass(frozen=True)
class Block(Frozen):
    """A patch with three or four corners. `divisions` run along its first and its second side."""

    corners: tuple[str, ...]
    divisions: tuple[int, int] | None = None
    element: str = "T3"
    material: str = ""
    thickness: float = 1.0


@dataclass(frozen=True)
class Member(Frozen):
    """A beam, a bar (tapered if it has an `end_section`) or a spring between two points."""

    type: str
    ends: tuple[str, str]
    material: str = ""
    section: str = ""
    end_section: str = ""
    stiffness: float | None = None
    divisions: int | None = None
    hinges: tuple[str, ...] = ()


@dataclass(frozen=True)
class Region(Frozen):
    """The material and thickness of a cell group of a given mesh, or of "all" its cells."""

    material: str = ""
    thickness: float = 1.0


@dataclass(frozen=True)
class Support(Frozen):
    """What holds the points, sides or groups named in `on`.

    A `spring` on a side is the stiffness of that whole side. `case` is the load case of a `displacement`.
    """

    on: tuple[str, ...]
    fix: tuple[str, ...] = ()
    displacement: Mapping[str, float] = field(default_factory=dict)
    roller: float | str | None = None
    spring: Mapping[str, float] = field(default_factory=dict)
    case: str | None = None


@dataclass(frozen=True)
class Tie(Frozen):
    """The sum of coefficient times displacement equals `value`. A term is (point, direction, coefficient)."""

    terms: tuple[tuple[str, str, float], ...]
    value: float = 0.0
    case: str | None = None


@dataclass(frozen=True)
class Load(Frozen):
    """Loads on the things named in `on`. Two values, or two pairs, vary linearly from one end to the other."""

    on: tuple[str, ...] = ()
    case: str | None = None
    force: Pair | None = None
    moment: float | None = None
    at: float | None = None
    pressure: float | Pair | None = None
    traction: Pair | tuple[Pair, Pair] | None = None
    distributed: Pair | tuple[Pair, Pair] | None = None
    span: Pair | None = None
    body_force: Pair | None = None
    gravity: Pair | None = None
    temperature_rise: float | str | None = None

    @property
    def kinds(self) -> tuple[str, ...]:
        """Which of `LOAD_KINDS` this load has."""
        return tuple(kind for kind in LOAD_KINDS if getattr(self, kind) is not None)


@dataclass(frozen=True)
class Numbering(Frozen):
    """Number nodes and elements as MESHGEN does, over a grid of blocks.

    `rows` holds the block names of each W-span, S running fastest and "" for a void. Each block's first side runs
    along S and its second along W. `merged` holds the deck's merged pairs, as four grid corner numbers each.
    """

    rows: tuple[tuple[str, ...], ...]
    merged: tuple[tuple[int, int, int, int], ...] = ()


@dataclass(frozen=True)
class Model(Frozen):
    """A whole model. `sides` is keyed by names such as "A-B"; `mesh` and `regions` stand instead of blocks."""

    title: str = ""
    author: str = ""
    units: str | None = None
    plane: str = "stress"
    analysis: Analysis = field(default_factory=Analysis)
    materials: Mapping[str, Material] = field(default_factory=dict)
    sections: Mapping[str, Section] = field(default_factory=dict)
    points: Mapping[str, Pair] = field(default_factory=dict)
    sides: Mapping[str, Side] = field(default_factory=dict)
    blocks: Mapping[str, Block] = field(default_factory=dict)
    members: Mapping[str, Member] = field(default_factory=dict)
    numbering: Numbering | None = None
    mesh: GivenMesh | None = None
    regions: Mapping[str, Region] = field(default_factory=dict)
    supports: tuple[Support, ...] = ()
    ties: tuple[Tie, ...] = ()
    loads: tuple[Load, ...] = ()
    combinations: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    @property
    def cases(self) -> tuple[str, ...]:
        """The names of the load cases, in order of first use. There is always at least one."""
        names = [load.case for load in self.loads]
        names += [support.case for support in self.supports if any(support.displacement.values())]
        names += [tie.case for tie in self.ties if tie.value]
        return tuple(dict.fromkeys(name or DEFAULT_CASE for name in names)) or (DEFAULT_CASE,)
