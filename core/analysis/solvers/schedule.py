"""Dividing the tree of fronts into tasks for the threads, and each task into layers of independent fronts."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Ints
from .dissection import Tree

TASK = 16_000  # vertices in the subtrees of one task: few enough for a layer to stay in the processor's cache


@dataclass(frozen=True)
class Task:
    """Either one large front, or whole small subtrees that hang from the same front."""

    layers: list[range]  # the fronts at each depth, deepest first
    children: list[int]  # the earlier tasks whose top layers feed the first layer of this one


def schedule(tree: Tree) -> tuple[Ints, list[Task]]:
    """The fronts in order of elimination, and the tasks, which count fronts in that order."""
    parents = tree.parents
    depths = _depths(parents)
    weights = np.bincount(tree.fronts)
    levels = np.split(np.argsort(depths, kind="stable"), np.cumsum(np.bincount(depths))[:-1])
    for level in levels[:0:-1]:
        np.add.at(weights, parents[level], weights[level])
    large = weights > TASK

    # Small subtrees with the same parent share a task until it is full. The large fronts follow, deepest first.
    tops = np.flatnonzero(~large & ((parents < 0) | large[parents]))
    tops = tops[np.argsort(parents[tops], kind="stable")]
    filled = np.cumsum(weights[tops]) // TASK
    opens = (np.diff(parents[tops], prepend=-2) > 0) | (np.diff(filled, prepend=0) > 0)
    owners = np.full(len(parents), -1)
    owners[tops] = np.cumsum(opens) - 1
    singles = np.flatnonzero(large)[np.argsort(-depths[large], kind="stable")]
    owners[singles] = opens.sum() + np.arange(len(singles))
    for level in levels[1:]:
        inner = level[owners[level] < 0]
        owners[inner] = owners[parents[inner]]

    order = np.lexsort((-depths, owners))
    ends = (np.flatnonzero(np.diff(owners[order], append=-1) | np.diff(depths[order], append=-1)) + 1).tolist()
    tasks = [Task([], []) for _ in range(owners.max() + 1)]
    for start, end in zip([0, *ends], ends, strict=False):
        tasks[owners[order[start]]].layers.append(range(start, end))
    for number, task in enumerate(tasks):
        parent = parents[order[task.layers[-1].start]]
        if parent >= 0:
            tasks[owners[parent]].children.append(number)
    return order, tasks


def _depths(parents: Ints) -> Ints:
    """The number of ancestors of each front."""
    depths, above = np.zeros(len(parents), np.intp), parents
    while (inner := above >= 0).any():
        depths += inner
        above = np.where(inner, parents[above], -1)
    return depths
