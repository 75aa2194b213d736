"""Materials, sections and the plane state."""

from collections.abc import Iterator

import numpy as np

from ...arrays import Floats
from ...model import Material, Region
from ...problems import listing, suggestion
from ..text import excerpt
from .assembly import Scoped
from .job_mesh import JobMesh
from .keywords import Keyword, Row, key_of

KEYWORDS = ("MATERIAL", "ELASTIC", "DENSITY", "EXPANSION", "SOLIDSECTION")


class Properties:
    """`thickness` and `density` (cells,) are for the loads."""

    def __init__(self, mesh: JobMesh, keywords: list[Scoped]) -> None:
        self.mesh, self.plane, self.notes = mesh, _plane_state(mesh), list[str]()
        self.materials: dict[str, Material] = {}
        self.regions: dict[str, Region] = {}
        self.thickness: Floats = np.ones(mesh.bare.cell_count)
        self.density: Floats = np.zeros(mesh.bare.cell_count)
        self._covered = np.zeros(mesh.bare.cell_count, bool)
        self._defined = self._read_materials([keyword for keyword, _ in keywords])
        for keyword, instance in keywords:
            if keyword.name == "SOLIDSECTION":
                self._read_section(keyword, instance)
        if not self._covered.all():
            count = f"{np.count_nonzero(~self._covered):,} elements" if self.regions else "The elements"
            self.notes.append(f"{count} have no *Solid Section, and so no material. Give them one before solving.")

    def _read_materials(self, keywords: list[Keyword]) -> dict[str, Keyword]:
        heads: dict[str, Keyword] = {}
        values: dict[str, dict[str, float]] = {}
        name = ""
        for keyword in keywords:
            if keyword.name == "MATERIAL":
                name = keyword.required("NAME")
                if key_of(name) in heads:
                    raise keyword.place.fault(f"there is a material '{excerpt(name)}' already. Rename one of them.")
                heads[key_of(name)], values[name] = keyword, {}
            elif keyword.name in ("ELASTIC", "DENSITY", "EXPANSION"):
                if not name:
                    raise keyword.place.fault(f"{keyword.title} belongs to no material. Put *Material before it.")
                values[name] |= self._constants(keyword)
        self.materials = {name: Material(**own) for name, own in values.items() if "E" in own}
        return heads

    def _constants(self, keyword: Keyword) -> dict[str, float]:
        keyword.allow("TYPE", "ZERO", "MODULI")
        if keyword.choice("TYPE") == "ENGINEERINGCONSTANTS" and self.plane == "stress":
            first, *more = keyword.filled_rows() or [Row(keyword.place, [])]
            E, across, _, nu, _, _, G = first.numbers(0, 7).tolist()
            if len(more) < 2 and across == E and abs(2 * (1 + nu) * G - E) <= 1e-6 * E:
                return {"E": E, "nu": nu}
        if not "ISOTROPIC".startswith(keyword.choice("TYPE")):
            raise keyword.place.lacking(f"a material that is not isotropic ({keyword.title})")
        rows = keyword.filled_rows() or [Row(keyword.place, [])]
        names = {"ELASTIC": ("E", "nu"), "DENSITY": ("density",), "EXPANSION": ("alpha",)}[keyword.name]
        if len({tuple(row.numbers(0, len(names))) for row in rows}) > 1:
            raise keyword.place.lacking(f"{keyword.title} values that vary with temperature")
        if len(rows) == 1 and rows[0].word(len(names)).isdecimal() and rows[0].word(len(names) - 1).isdecimal():
            cause = f"'{excerpt(rows[0].word(len(names)))}' is read as a temperature, as Abaqus reads it."
            self.notes.append(rows[0].place.says(f"{cause} If it is a decimal part, write the number with a point."))
        return {name: rows[0].number(column, 0.0 if column else None) for column, name in enumerate(names)}

    def _read_section(self, keyword: Keyword, instance: str) -> None:
        keyword.allow("ELSET", "MATERIAL", "CONTROLS", "ORIENTATION")
        own = self.mesh.geometry.find_set("element", keyword.required("ELSET"), keyword.place, instance)
        if ((self.mesh.cells.find(own.labels) < 0) & (self.mesh.all_elements.find(own.labels) >= 0)).any():
            raise keyword.place.lacking("truss elements")
        wanted = keyword.required("MATERIAL")
        if key_of(wanted) not in self._defined:
            known = [head.required("NAME") for head in list(self._defined.values())[:200]]
            raise keyword.place.fault(f"there is no material '{excerpt(wanted)}'. {suggestion(wanted, known)}")
        head = self._defined[key_of(wanted)]
        material, name = head.required("NAME"), self.mesh.name_of("element", own)
        if material not in self.materials:
            raise head.place.lacking(f"the material '{excerpt(material)}', which has no *Elastic")
        rows, cells = keyword.filled_rows(), self.mesh.groups["element"][name]
        if rows and len(rows[0].cells) > 1:
            raise rows[0].place.fault("a section takes one number, its thickness. Write decimals with a point.")
        if len(cells):
            self.mesh.geometry.spend(len(cells), keyword.place)
            self.regions.pop(name, None)
            self.regions[name] = Region(material, (rows[0].number(0) if rows else 0.0) or 1.0)
            self.thickness[cells], self.density[cells] = self.regions[name].thickness, self.materials[material].density
            self._covered[cells] = True


def _plane_state(mesh: JobMesh) -> str:
    """Plane stress or plane strain, by the types of the elements."""
    cells = [each for each in mesh.geometry.elements if each.type.shape not in ("line", "point") and len(each.labels)]
    for each in cells:
        if not each.type.plane:
            raise each.place.lacking(f"a job of {each.type.name} elements, which are not plane stress or plane strain")
        if each.type.plane != cells[0].type.plane:
            raise each.place.lacking("plane stress and plane strain elements in one model")
    return cells[0].type.plane


def element_remarks(mesh: JobMesh) -> Iterator[str]:
    types = dict.fromkeys(each.type for each in mesh.geometry.elements)
    if other := [each.name for each in types if each.differs]:
        yield (
            f"{listing(other)} elements are solved as plain, fully integrated ones. Abaqus integrates or enriches "
            "them otherwise, so on a coarse mesh its answer differs, most of all in bending."
        )
    if lines := [each.name for each in types if each.shape == "line"]:
        yield f"The {listing(lines)} elements have no section, so they carry no load; their sets name edges."
