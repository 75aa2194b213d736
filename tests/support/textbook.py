"""The textbook's programs written out directly, with dense matrices and loops, as a check on the deck readers."""

from dataclasses import dataclass, field

import numpy as np

SHAPES = {
    "FEM1D": (1, 2, 1),
    "TRUSS2D": (2, 2, 2),
    "BEAM": (1, 2, 2),
    "FRAME2D": (2, 2, 3),
    "CST": (2, 3, 2),
    "QUAD": (2, 4, 2),
}
GAUSS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / np.sqrt(3)


@dataclass
class Deck:
    """Rows without their leading numbers, except for displacements, loads and ties, which are as in the file."""

    program: str
    nodes: list
    elements: list
    materials: list
    displacements: list
    loads: list = field(default_factory=list)
    ties: list = field(default_factory=list)

    def text(self, layout="A", random=None):
        """With `random`, the rows of each table are shuffled."""
        ndim, nen, ndn = SHAPES[self.program]
        sizes = len(self.nodes), len(self.elements), len(self.materials)
        nd, nl, nmpc, npr = len(self.displacements), len(self.loads), len(self.ties), len(self.materials[0])
        counts = {
            "A": [(*sizes, ndim, nen, ndn), (nd, nl, min(len(self.elements[0]) - nen - 1, 2), npr, nmpc)],
            "B": [(*sizes, ndim, nen, ndn), (nd, nl, nmpc)],
            "C": [(*sizes, nd, nl, nmpc, npr), (ndim, nen, ndn)],
        }[layout]
        nodes, elements, materials = (
            [(k + 1, *row) for k, row in enumerate(rows)] for rows in (self.nodes, self.elements, self.materials)
        )
        lines = ["Banner", "Title"]
        for rows in (counts[:1], counts[1:], nodes, elements, self.displacements, self.loads, materials, self.ties):
            order = random.permutation(len(rows)) if random else range(len(rows))
            lines += ["Heading N1 (NCH=2)", *(" ".join(map(str, rows[k])) for k in order)]
        return "\n".join(lines) + "\n"

    def solve(self):
        """The displacements (nodes, NDN), by the penalty method with C = 10,000 times the largest diagonal term."""
        _, nen, ndn = SHAPES[self.program]
        size = ndn * len(self.nodes)
        K, F = np.zeros((size, size)), np.zeros(size)
        for freedom, value in self.loads:
            F[freedom - 1] = value
        for row in self.elements:
            freedoms = [ndn * (node - 1) + k for node in row[:nen] for k in range(ndn)]
            xy = np.array([self.nodes[node - 1] for node in row[:nen]], float)
            k, f = (_plane if nen > 2 else _line)(self.program, xy, row[nen + 1 :], self.materials[row[nen] - 1])
            np.add.at(K, np.ix_(freedoms, freedoms), k)
            np.add.at(F, freedoms, f)
        penalty = 1e4 * K.diagonal().max()
        for b1, i, b2, j, value in [(1, i, 0, i, value) for i, value in self.displacements] + self.ties:
            beta = b1 * np.eye(size)[i - 1] + b2 * np.eye(size)[j - 1]
            K, F = K + penalty * np.outer(beta, beta), F + penalty * value * beta
        return np.linalg.solve(K, F).reshape(-1, ndn)


def _line(program, xy, values, material):
    size = np.linalg.norm(xy[1] - xy[0])
    axis = (xy[1] - xy[0]) / size
    if program in ("FEM1D", "TRUSS2D"):
        (area, rise), (E, alpha), stretch = values, material, np.r_[-axis, axis]
        return E * area / size * np.outer(stretch, stretch), E * area * alpha * rise * stretch
    area, inertia, q = values if program == "FRAME2D" else (0, *values, 0)
    scale = np.diag([1, size, 1, size])
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    k, f, across = np.zeros((6, 6)), np.zeros(6), [1, 2, 4, 5]
    k[np.ix_(across, across)] = material[0] * inertia / size**3 * scale @ bending @ scale
    k[np.ix_([0, 3], [0, 3])] = material[0] * area / size * np.array([[1, -1], [-1, 1]])
    f[across] = q * size * scale @ [1 / 2, 1 / 12, 1 / 2, -1 / 12]
    c, s = np.append(axis, 0)[:2]
    turn = np.kron(np.eye(2), [[c, s, 0], [-s, c, 0], [0, 0, 1]])
    kept = across if program == "BEAM" else range(6)
    return (turn.T @ k @ turn)[np.ix_(kept, kept)], (turn.T @ f)[kept]


def elasticity(E, nu):
    return E / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])


def strain_matrices(xy):
    """B and the area it stands for, at each integration point of a triangle or a quadrilateral."""
    triangle = [(np.array([[1, 0, -1], [0, 1, -1]]), 0.5)]
    quad = [(np.array([[t - 1, 1 - t, 1 + t, -1 - t], [s - 1, -1 - s, 1 + s, 1 - s]]) / 4, 1) for s, t in GAUSS]
    for slopes, weight in triangle if len(xy) == 3 else quad:
        dx, dy = np.linalg.solve(slopes @ xy, slopes)
        B = np.zeros((3, 2 * len(xy)))
        B[0, ::2], B[1, 1::2], B[2, ::2], B[2, 1::2] = dx, dy, dy, dx
        yield B, weight * abs(np.linalg.det(slopes @ xy))


def _plane(program, xy, values, material):
    (thickness, rise), D = values, elasticity(*material[:2])
    points = list(strain_matrices(xy))
    k = sum(thickness * area * B.T @ D @ B for B, area in points)
    return k, sum(thickness * area * B.T @ D @ [material[2] * rise, material[2] * rise, 0] for B, area in points)


@dataclass
class Grid:
    """MESHGEN's input. `materials`, `corners` and the mid points are dicts by number."""

    nodes_per_element: int
    along_s: list
    along_w: list
    corners: dict
    materials: dict = field(default_factory=dict)
    s_mids: dict = field(default_factory=dict)
    w_mids: dict = field(default_factory=dict)
    merged: list = field(default_factory=list)

    def text(self):
        def rows(entries):
            return "".join(f"{number} {' '.join(map(str, np.ravel(row)))}\n" for number, row in entries)

        return (
            f"Mesh Generation\nTitle\nNodes per element <3 or 4>\n{self.nodes_per_element}\nBLOCK DATA\nNS NW NSJ\n"
            f"{len(self.along_s)} {len(self.along_w)} {len(self.merged)}\n"
            f"SPANS\nS\n{rows(enumerate(self.along_s, 1))}W\n{rows(enumerate(self.along_w, 1))}"
            f"MATERIALS\nBlock#\n{rows(self.materials.items())}0\nCORNERS\nCorner#\n{rows(self.corners.items())}0\n"
            f"MID POINTS\nS\n{rows(self.s_mids.items())}0\nW\n{rows(self.w_mids.items())}0\n"
            f"MERGING\nPair#\n{rows(enumerate(self.merged, 1))}"
        )

    def mesh(self):
        """The nodes' coordinates, each element's nodes (from 0) and each element's material."""
        ns, at_s, at_w = len(self.along_s), np.cumsum([0, *self.along_s]), np.cumsum([0, *self.along_w])
        places, cells = {}, []
        for j, i in np.ndindex(len(self.along_w), ns):
            if material := self.materials.get(j * ns + i + 1, 1):
                for w, s in np.ndindex(self.along_w[j] + 1, self.along_s[i] + 1):
                    xi, eta = 2 * s / self.along_s[i] - 1, 2 * w / self.along_w[j] - 1
                    row, column = at_w[j] + w, at_s[i] + s
                    places[row, column] = self._serendipity(i, j, xi, eta)
                    if max(xi, eta) < 1:
                        cells.append(
                            (material, [(row, column), (row, column + 1), (row + 1, column + 1), (row + 1, column)])
                        )
        takes = {}
        for pair in self.merged:
            a, b, c, d = (np.array([at_w[(k - 1) // (ns + 1)], at_s[(k - 1) % (ns + 1)]]) for k in pair)
            for step in range(abs(b - a).sum() + 1):
                first, second = tuple(a + step * np.sign(b - a)), tuple(c + step * np.sign(d - c))
                takes |= {second: takes.get(first, first)} if first != second else {}
        number = {point: k for k, point in enumerate(sorted(set(places) - set(takes)))}
        xy, elements, materials = np.array([places[point] for point in number]), [], []
        for material, ring in cells:
            n1, n2, n3, n4 = (number[takes.get(point, point)] for point in ring)
            other = np.sum((xy[n1] - xy[n3]) ** 2) > 1.1 * np.sum((xy[n2] - xy[n4]) ** 2)
            triangles = [(n1, n2, n4), (n3, n4, n2)] if other else [(n1, n2, n3), (n3, n4, n1)]
            elements += triangles if self.nodes_per_element == 3 else [(n1, n2, n3, n4)]
            materials += [material] * (5 - self.nodes_per_element)
        return xy, np.array(elements), materials

    def _serendipity(self, i, j, xi, eta):
        ns = len(self.along_s)
        first, side = j * (ns + 1) + i + 1, j * ns + i + 1
        a, b, c, d = (np.array(self.corners[k], float) for k in (first, first + 1, first + ns + 2, first + ns + 1))
        point = sum(
            (1 + s * xi) * (1 + t * eta) * (s * xi + t * eta - 1) / 4 * corner
            for (s, t), corner in zip(np.sign(GAUSS), (a, b, c, d), strict=True)
        )
        point += (1 - xi**2) * (1 - eta) / 2 * np.array(self.s_mids.get(side, (a + b) / 2))
        point += (1 - xi**2) * (1 + eta) / 2 * np.array(self.s_mids.get(side + ns, (c + d) / 2))
        point += (1 - eta**2) * (1 - xi) / 2 * np.array(self.w_mids.get(first, (a + d) / 2))
        return point + (1 - eta**2) * (1 + xi) / 2 * np.array(self.w_mids.get(first + 1, (b + c) / 2))


def random_deck(program, random):
    """A stable structure of the program's kind, with uneven values, ties, settlements and elements either way round."""
    ndim, nen, ndn = SHAPES[program]
    if ndim == 1:
        nodes, rings = [(k + random.uniform(0, 0.5),) for k in range(5)], [(k, k + 1) for k in range(4)]
    else:
        nodes = [(i + random.uniform(0, 0.3), j + random.uniform(0, 0.3)) for j in range(2) for i in range(3)]
        rings = {
            2: [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5), (0, 4), (1, 5)],
            3: [(0, 1, 4), (4, 3, 0), (1, 2, 5), (5, 4, 1)],
            4: [(0, 1, 4, 3), (1, 2, 5, 4)],
        }[nen]
    label = (random.permutation(len(nodes)) + 1).tolist()

    def freedom(node, k):
        return ndn * (label[node] - 1) + k % ndn + 1

    def values():
        size, other = (float(random.choice([0.5, 2.0])) for _ in range(2))
        return {"BEAM": [size], "FRAME2D": [size, other / 9, int(random.integers(-2, 2))]}.get(
            program, [size, 40 * other - 20]
        )

    def material():
        E = random.uniform(1e4, 1e5)
        return (E,) if program in ("BEAM", "FRAME2D") else (E, 1e-5) if nen == 2 else (E, 0.3, 2e-5)

    return Deck(
        program,
        [nodes[label.index(k + 1)] for k in range(len(nodes))],
        [
            (*(label[k] for k in ring[:: random.choice([1, -1])]), int(random.integers(1, 3)), *values())
            for ring in rings
        ],
        [material(), material()],
        [(freedom(0, k), 0) for k in range(ndn)] + [(freedom(3, 0), float(random.choice([0, 1e-3])))],
        [(freedom(node, k), random.normal() * 10) for node, k in ((2, 1), (4, 2), (0, 0))],
        [(0.5, freedom(1, 0), random.uniform(1, 2), freedom(4, 1), 1e-4)][: random.integers(2)],
    )
