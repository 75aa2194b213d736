"""The solver on matrices of awkward shapes, against SuperLU, and its conduct when things go wrong."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.spatial import Delaunay
from threadpoolctl import threadpool_info

from blockfem.core.analysis.solvers import NotPositiveDefinite, cholesky, factorise
from blockfem.core.progress import Cancelled, watching


def grid(across, up):
    """The links and points of a lattice of triangles."""
    number = np.arange(across * up).reshape(up, across)
    ends = [(number[:, :-1], number[:, 1:]), (number[:-1], number[1:]), (number[:-1, :-1], number[1:, 1:])]
    links = np.concatenate([np.stack([a.ravel(), b.ravel()], 1) for a, b in ends])
    return links, np.stack([number.ravel() % across, number.ravel() // across], 1).astype(float)


def scattered(count):
    points = np.random.default_rng(1).normal(size=(count, 2))
    triangles = Delaunay(points).simplices
    return np.stack([triangles.ravel(), np.roll(triangles, 1, 1).ravel()], 1), points


def with_links(graph, extra):
    return np.concatenate([graph[0], extra]), graph[1]


def islands():
    parts = [grid(20, 20), grid(1, 1), grid(3, 2), grid(40, 1), *[grid(2, 1)] * 60, grid(15, 30)]
    firsts = np.cumsum([0] + [len(points) for _, points in parts])
    links = np.concatenate([links + first for (links, _), first in zip(parts, firsts, strict=False)])
    return links, np.concatenate([points for _, points in parts])


def spokes(hub, rim):
    return np.stack([np.full(len(rim), hub), rim], 1)


GRAPHS = {
    "one node": lambda: grid(1, 1),
    "one front": lambda: grid(7, 7),
    "square": lambda: grid(40, 40),
    "strip": lambda: grid(400, 4),
    "line": lambda: grid(2000, 1),
    "scattered": lambda: scattered(1500),
    "islands": islands,
    "no links": lambda: (np.empty((0, 2), int), grid(30, 30)[1]),
    "all in one place": lambda: (grid(30, 30)[0], np.zeros((900, 2))),
    "distant ties": lambda: with_links(grid(35, 35), np.random.default_rng(2).choice(1225, (80, 2), replace=False)),
    "side tied to one node": lambda: with_links(grid(60, 20), spokes(1199, np.arange(60))),
    "all tied to one node": lambda: with_links(grid(30, 30), spokes(0, np.arange(1, 900))),
    "star": lambda: (spokes(0, np.arange(1, 900)), grid(30, 30)[1]),
    "everything linked": lambda: (np.stack(np.triu_indices(120, 1), 1), grid(12, 10)[1]),
}


def system(graph, unknowns=(2,), seed=0, grounding=1e-3):
    """A matrix of random ties along the links, for nodes with a random choice of numbers of `unknowns`."""
    links, points = graph
    random = np.random.default_rng(seed)
    nodes = np.repeat(np.arange(len(points)), random.choice(unknowns, len(points)))
    shape = (len(links), len(points))
    ends = sparse.csr_array((np.ones(links.size), links.ravel(), 2 * np.arange(len(links) + 1)), shape)
    ties = sparse.vstack([ends[:, nodes]] * 2, format="csr")
    ties.data = random.normal(size=ties.nnz)
    return sparse.csr_array(ties.T @ ties + grounding * sparse.eye_array(len(nodes))), nodes, points


def assert_solves(factor, matrix):
    rhs = np.random.default_rng(3).normal(size=matrix.shape[0])
    expected = splu(matrix.tocsc()).solve(rhs)
    assert np.abs(factor.solve(rhs) - expected).max() < 1e-9 * np.abs(expected).max()


@pytest.mark.parametrize("unknowns", [(1,), (2,), (1, 2, 3, 4)], ids=str)
@pytest.mark.parametrize("name", GRAPHS)
def test_agrees_with_superlu(name, unknowns, method):
    matrix, nodes, points = system(GRAPHS[name](), unknowns)
    assert_solves(factorise(matrix, nodes, points), matrix)


def test_unknowns_may_come_in_any_order(method):
    matrix, nodes, points = system(grid(25, 25), (2, 3))
    order = np.random.default_rng(4).permutation(len(nodes))
    shuffled = matrix[order][:, order]
    assert_solves(factorise(shuffled, nodes[order], points), shuffled)


def test_terms_that_cancelled_on_one_side_only(method):
    matrix, nodes, points = system(grid(25, 25))
    rows, columns = np.random.default_rng(5).choice(len(nodes), (2, 40), replace=False)
    lopsided = matrix + sparse.csr_array((np.full(40, 1e-18), (rows, columns)), matrix.shape)
    assert_solves(factorise(lopsided, nodes, points), matrix)


def test_units_do_not_matter(method):
    matrix, nodes, points = system(grid(25, 25), (3,))
    scales = 10.0 ** np.random.default_rng(6).uniform(-40, 40, len(nodes))
    scaled = sparse.csr_array(matrix * scales * scales[:, None])
    expected = np.linspace(1, 2, len(nodes))
    found = factorise(scaled, nodes, points * 1e-9 + 5).solve(scales * (matrix @ expected))
    assert found * scales == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("cases", [0, 1, 2, 5])
def test_several_right_hand_sides(cases, method):
    matrix, nodes, points = system(grid(20, 20), (1, 2, 3))
    expected = np.random.default_rng(7).normal(size=(len(nodes), cases))
    rhs = np.asfortranarray(matrix @ expected)
    before = matrix.copy(), rhs.copy()
    np.testing.assert_allclose(factorise(matrix, nodes, points).solve(rhs), expected, atol=1e-9, strict=True)
    assert (matrix != before[0]).nnz == 0
    assert np.array_equal(rhs, before[1])


def test_no_unknowns():
    factor = factorise(sparse.csr_array((0, 0)), np.empty(0, int), np.zeros((3, 2)))
    assert factor.solve(np.empty((0, 2))).shape == (0, 2)


@pytest.mark.parametrize("shape", ["square", "ring", "stretched"])
def test_the_factor_stays_sparse(shape):
    """George's dissection of a k x k grid leaves 31/4 k² log2 k terms; a band would leave k³."""
    side = 150
    links, points = grid(side, side)
    x, y = points.T / side
    if shape == "ring":
        points = np.exp(5 * y)[:, None] * np.stack([np.cos(6 * x), np.sin(6 * x)], 1)
    elif shape == "stretched":
        points = np.stack([1000 * x + y, 1000 * x - y], 1)
    factor = factorise(*system((links, points)))
    blocks = sum(panel.batch.numbers for panel in factor.panels) / 4
    assert blocks < 31 / 4 * side**2 * np.log2(side)


def test_the_plan_is_reused_for_the_same_pattern_only(many_tasks):
    matrix, nodes, points = system(grid(20, 20))
    first = factorise(matrix, nodes, points)
    moved = system(grid(20, 20), seed=1)[0]
    second = factorise(moved, nodes, 2 * points, first)
    tied = system(with_links(grid(20, 20), [[0, 399]]))[0]
    third = factorise(tied, nodes, points, second)
    assert second.plan is first.plan
    assert third.plan is not first.plan
    for factor, own in [(first, matrix), (second, moved), (third, tied)]:
        assert_solves(factor, own)


def test_threads_give_the_same_digits_every_time_and_may_share_a_factor(many_tasks):
    matrix, nodes, points = system(grid(30, 30))
    rhs = np.ones(len(nodes))
    threads_before = threadpool_info()
    with ThreadPoolExecutor(3) as pool:
        factors = list(pool.map(lambda _: factorise(matrix, nodes, points), range(3)))
        answers = list(pool.map(lambda factor: factor.solve(rhs), factors * 3))
    assert all(np.array_equal(answer, answers[0]) for answer in answers)
    assert threadpool_info() == threads_before


@pytest.mark.parametrize("terms", [[[0, 0], [0, 1]], [[1, 2], [2, 1]], [[0.1, 0.3], [0.3, 0.9]], [[-1, 0], [0, 1]]])
def test_small_singular_and_indefinite_matrices_are_refused(terms, method):
    with pytest.raises(NotPositiveDefinite):
        factorise(sparse.csr_array(np.array(terms, float)), np.zeros(2, int), np.zeros((1, 2)))


@pytest.mark.parametrize("term", [1e3, np.nan, np.inf])
def test_one_bad_term_in_a_large_matrix_is_refused(term, method):
    matrix, nodes, points = system(grid(30, 30))
    matrix[700, 702] = matrix[702, 700] = term
    with pytest.raises(NotPositiveDefinite):
        factorise(matrix, nodes, points)


def test_progress_rises_and_any_report_may_cancel(many_tasks):
    problem = system(grid(16, 16))
    fractions = []
    with watching(lambda stage, fraction: fractions.append(fraction)):
        factorise(*problem)
    assert fractions == sorted(fractions)
    assert 0 <= fractions[0] < fractions[-1] <= 1
    threads_before = threading.active_count()
    for allowed in range(fractions.count(0) + 1):
        reports = iter(range(allowed))

        def listener(stage, fraction, reports=reports):
            if next(reports, None) is None:
                raise Cancelled

        with pytest.raises(Cancelled), watching(listener):
            factorise(*problem)
        assert threading.active_count() == threads_before


def test_lack_of_memory_on_one_thread_stops_them_all(many_tasks, monkeypatch):
    problem = system(grid(40, 40))
    eliminate, calls = cholesky.eliminate, []

    def failing(*arguments):
        calls.append(None)
        if len(calls) >= 5:
            raise MemoryError
        return eliminate(*arguments)

    threads_before = threading.active_count()
    with monkeypatch.context() as patch:
        patch.setattr(cholesky, "eliminate", failing)
        with pytest.raises(MemoryError):
            factorise(*problem)
    assert len(calls) < 10
    assert threading.active_count() == threads_before
    assert_solves(factorise(*problem), problem[0])
