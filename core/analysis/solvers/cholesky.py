"""The multifrontal Cholesky factorisation of a matrix according to a plan, and solving with it."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import get_ident

import numpy as np

from ...arrays import Floats, Ints
from ...progress import report
from .dense import eliminate
from .plan import ORDERING_SHARE, Batch, Inflow, Layer, Plan
from .threads import run_tree, serial_blas

Update = list[Floats]  # what one batch passes to its parents, as strips of rows


@dataclass(frozen=True)
class Panel:
    """The part of the factor that one batch of fronts holds."""

    batch: Batch
    inverse: Floats  # (fronts, 2 pivots, 2 pivots)
    coupling: Floats  # (fronts, 2 pivots, 2 border)


@dataclass(frozen=True)
class Cholesky:
    """A factorised matrix. Solving changes nothing in it, so threads may share it."""

    plan: Plan
    panels: list[Panel]  # in order of elimination

    def solve(self, rhs: Floats) -> Floats:
        """The solution for right-hand sides (n,) or (n, k)."""
        if rhs.size == 0:
            return np.zeros(rhs.shape)
        cases = rhs.size // len(rhs)
        values = np.zeros((self.plan.pattern.vertices + 1, 2 * cases))
        values.reshape(-1, cases)[self.plan.slots] = rhs.reshape(-1, cases)
        cells = values.view(complex).ravel()

        def at(vertices: Ints) -> Floats:
            return values.take(vertices, 0).reshape(len(vertices), -1, cases)

        def places(vertices: Ints) -> Ints:
            return (vertices if cases == 1 else vertices[..., None] * cases + np.arange(cases)).ravel()

        with serial_blas():
            halfway = []
            for panel in self.panels:
                halfway.append(panel.inverse @ at(panel.batch.pivots))
                np.subtract.at(cells, places(panel.batch.border), _cells(panel.coupling.mT @ halfway[-1]))
            for panel in reversed(self.panels):
                remainder = halfway.pop() - panel.coupling @ at(panel.batch.border)
                cells[places(panel.batch.pivots)] = _cells(panel.inverse.mT @ remainder)
        return values.reshape(-1, cases).take(self.plan.slots, 0).reshape(rhs.shape)


def decompose(plan: Plan, blocks: Floats, diagonal: Floats) -> Cholesky:
    """Factorise the matrix that has these `blocks` (blocks, 2, 2) and this `diagonal` (unknowns,)."""
    elimination = _Elimination(plan, blocks, diagonal)
    with serial_blas():
        run_tree(elimination.run, plan.children, elimination.report)
    return Cholesky(plan, [panel for task in elimination.panels for layer in task for panel in layer])


class _Elimination:
    """A factorisation under way. Each task writes only to its own panels and its own entry in `updates`."""

    def __init__(self, plan: Plan, blocks: Floats, diagonal: Floats) -> None:
        self.plan, self.blocks = plan, blocks
        self.diagonal = np.zeros((plan.pattern.vertices + 1, 2))
        self.diagonal.ravel()[plan.slots] = diagonal
        self.panels = _empty_panels(plan)
        self.updates: dict[int, list[Update]] = {}
        self.shares = [sum(batch.numbers for layer in task for batch in layer.batches) for task in plan.tasks]
        self.done = [0] * len(plan.tasks)
        self._rooms: dict[int, Floats] = {}

    def report(self) -> None:
        report("Solving", ORDERING_SHARE + (1 - ORDERING_SHARE) * sum(self.done) / sum(self.shares))

    def run(self, task: int, proceed: Callable[[], None]) -> None:
        updates = [update for child in self.plan.children[task] for update in self.updates.pop(child)]
        for layer, panels in zip(self.plan.tasks[task], self.panels[task], strict=True):
            workspace = self._workspace(layer, updates)
            updates = []
            for panel in panels:
                count, size = len(panel.inverse), 2 * panel.batch.width
                own, workspace = workspace[: count * size**2], workspace[count * size**2 :]
                diagonal = self.diagonal.take(panel.batch.pivots, 0).reshape(count, -1)
                spare = diagonal == 0  # padding and spare unknowns get a one on the diagonal
                own.reshape(count, -1)[:, :: size + 1][:, : spare.shape[1]] += spare
                fronts = own.reshape(count, size, size)
                updates.append(eliminate(fronts, diagonal, panel.inverse, panel.coupling, proceed))
        self.updates[task] = updates
        self.done[task] = self.shares[task]

    def _workspace(self, layer: Layer, updates: list[Update]) -> Floats:
        """The fronts of a layer, end to end: the matrix's own terms plus the children's updates."""
        # Fresh pages are slow to touch, so each thread keeps its room from one layer to the next.
        size, thread = 2 * sum(batch.cells for batch in layer.batches), get_ident()
        if len(self._rooms.get(thread, ())) < size:
            self._rooms[thread] = np.empty(size)
        room = self._rooms[thread][:size]
        room.fill(0.0)
        cells = room.view(np.complex128)
        cells[layer.places.ravel()] = _cells(self.blocks.take(layer.blocks, 0))
        for inflow, update in zip(layer.inflows, updates, strict=True):
            _add_update(cells, inflow, update)
        return cells.view(float)


def _add_update(cells: np.typing.NDArray[np.complex128], inflow: Inflow, update: Update) -> None:
    rows, columns = inflow.rows.astype(np.intp), inflow.columns.astype(np.intp)
    start = 0
    for strip in update:
        stop = start + strip.shape[1]
        places = rows[:, start:stop, None] + columns[:, None, start // 2 :]
        np.add.at(cells, places.ravel(), _cells(strip))
        start = stop


def _cells(numbers: Floats) -> np.typing.NDArray[np.complex128]:
    """Numbers two by two, as complex ones: numpy moves those with one index where real ones need two."""
    return numbers.ravel().view(complex)


def _empty_panels(plan: Plan) -> list[list[list[Panel]]]:
    """A panel of zeros for each task, layer and batch. They share one allocation, so a lack of memory shows at once."""
    free = np.zeros(sum(batch.numbers for task in plan.tasks for layer in task for batch in layer.batches))

    def panel(batch: Batch) -> Panel:
        nonlocal free
        count, pivots = batch.pivots.shape
        own, free, square = free[: batch.numbers], free[batch.numbers :], 4 * count * pivots**2
        return Panel(batch, own[:square].reshape(count, 2 * pivots, -1), own[square:].reshape(count, 2 * pivots, -1))

    return [[[panel(batch) for batch in layer.batches] for layer in task] for task in plan.tasks]
