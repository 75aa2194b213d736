"""Solve one benchmark problem with another program: `python peers.py NGSolve|scikit-fem PROBLEM.npz`.

Prints the keys of `blockfem solve --json` that the comparison needs. Importing the program and building its mesh are
not timed. Each program is set up in the fastest way that we found.
"""

import json
import os
import sys
from time import perf_counter

import numpy as np


def with_ngsolve(points, triangles, order, shear, lame, traction):
    import netgen.meshing
    import ngsolve as ng

    ng.SetNumThreads(os.cpu_count())
    built = netgen.meshing.Mesh(dim=2)
    built.AddPoints(np.column_stack([points, np.zeros(len(points))]))
    built.AddElements(dim=2, index=built.AddRegion("solid", dim=2), data=triangles.astype(np.int32), base=0)
    for name, x in (("left", points[:, 0].min()), ("right", points[:, 0].max())):
        on_edge = np.flatnonzero(np.isclose(points[:, 0], x))
        on_edge = on_edge[np.argsort(points[on_edge, 1])]
        segments = np.column_stack([on_edge[:-1], on_edge[1:]]).astype(np.int32)
        built.AddElements(dim=1, index=built.AddRegion(name, dim=1), data=segments, base=0)
    mesh = ng.Mesh(built)
    with ng.TaskManager():
        start = perf_counter()
        space = ng.H1(mesh, order=order, dim=2, dirichlet="left")  # 2 x 2 blocks: faster than VectorH1
        u, v = space.TnT()
        strain = ng.Sym(ng.Grad(u))
        stress = 2 * shear * strain + lame * ng.Trace(strain) * ng.Id(2)
        stiffness = ng.BilinearForm(space, symmetric=True, symmetric_storage=True)
        stiffness += ng.InnerProduct(stress, ng.Sym(ng.Grad(v))).Compile() * ng.dx
        stiffness.Assemble()
        load = ng.LinearForm(ng.CF(tuple(traction)) * v * ng.ds("right")).Assemble()
        assembled = perf_counter()
        solution = ng.GridFunction(space)
        solution.vec.data = stiffness.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky") * load.vec
        solved = perf_counter()
    corner = solution.vec.FV().NumPy().reshape(-1, 2)[points.sum(axis=1).argmax()]
    return 2 * space.ndof, assembled - start, solved - assembled, ng.InnerProduct(solution.vec, load.vec) / 2, corner


def with_scikit_fem(points, triangles, order, shear, lame, traction):
    import skfem
    from scipy.sparse.linalg import splu
    from skfem.models.elasticity import linear_elasticity

    mesh = skfem.MeshTri(np.ascontiguousarray(points.T), np.ascontiguousarray(triangles.T))
    left = mesh.facets_satisfying(lambda x: np.isclose(x[0], points[:, 0].min()))
    right = mesh.facets_satisfying(lambda x: np.isclose(x[0], points[:, 0].max()))
    start = perf_counter()
    element = skfem.ElementVector(skfem.ElementTriP1() if order == 1 else skfem.ElementTriP2())
    basis = skfem.Basis(mesh, element, intorder=order)
    stiffness = linear_elasticity(lame, shear).assemble(basis)
    form = skfem.LinearForm(lambda v, _: traction[0] * v[0] + traction[1] * v[1])
    load = form.assemble(skfem.FacetBasis(mesh, element, facets=right))
    assembled = perf_counter()
    matrix, rhs, solution, free = skfem.condense(stiffness, load, D=basis.get_dofs(left))
    # SuperLU's symmetric mode is faster than the library's default, spsolve.
    factor = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    solution[free] = factor.solve(rhs)
    solved = perf_counter()
    corner = solution[basis.nodal_dofs[:, points.sum(axis=1).argmax()]]
    return int(basis.N), assembled - start, solved - assembled, solution @ load / 2, corner


def main(program, path):
    problem = {name: value if value.ndim else value.item() for name, value in np.load(path).items()}
    run = {"NGSolve": with_ngsolve, "scikit-fem": with_scikit_fem}[program]
    unknowns, assemble, solve, energy, (ux, uy) = run(**problem)
    seconds = {"assemble": assemble, "solve": solve}
    print(
        json.dumps(
            {"unknowns": unknowns, "seconds": seconds, "strain_energy": energy, "probes": [{"ux": ux, "uy": uy}]}
        )
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
