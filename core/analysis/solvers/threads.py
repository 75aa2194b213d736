"""Running a tree of tasks on several threads, while the calling thread reports progress and may be cancelled."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

MOST_THREADS = 4  # more would only queue for the interpreter
HEADROOM = 100 * 2**20  # bytes of address space for a thread's stack, its heap and its buffer in the BLAS

_lock = threading.Lock()
_limits: list[Any] = []


def run_tree(
    work: Callable[[int, Callable[[], None]], None], children: list[list[int]], progress: Callable[[], None]
) -> None:
    """Call `work(task, proceed)` for each task, once its `children` are done.

    `progress` is called often, on this thread. If it or any task raises, `proceed` raises in all the others, and
    the first error is raised here when they have stopped.
    """
    if len(children) == 1:
        work(0, progress)
        return
    errors: list[BaseException] = []
    parents = {child: task for task, own in enumerate(children) for child in own}
    unfinished = [len(own) for own in children]
    counting = threading.Lock()

    def proceed() -> None:
        if errors:
            raise CancelledError

    def climb(task: int) -> None:
        """Do a task, and then each ancestor for which it was the last thing missing."""
        try:
            while True:
                proceed()
                work(task, proceed)
                if task not in parents:
                    return
                task = parents[task]
                with counting:
                    unfinished[task] -= 1
                    if unfinished[task]:
                        return
        except BaseException as error:
            errors.append(error)

    threads = min(os.cpu_count() or 1, MOST_THREADS)
    np.empty(threads * HEADROOM, np.uint8)  # raises MemoryError now, where the BLAS would later end the process
    with ThreadPoolExecutor(threads, "solver") as pool:
        try:
            progress()
            roots = [task for task in range(len(children)) if task not in parents]
            futures = [pool.submit(climb, task) for task in _leaves(roots, children)]
            while wait(futures, timeout=0.1).not_done:
                progress()
        except BaseException as error:
            errors.append(error)
    if errors:
        del errors[1:]
        raise errors.pop()


def _leaves(roots: list[int], children: list[list[int]]) -> Iterator[int]:
    """The tasks without children, depth first: finishing one branch before the next keeps few results waiting."""
    stack = list(roots)
    while stack:
        task = stack.pop()
        stack += children[task]
        if not children[task]:
            yield task


@contextmanager
def serial_blas() -> Iterator[None]:
    """Keep the BLAS from starting threads of its own, which compete with ours and stall on a busy machine.

    With another program on one of two cores, they make a long dot product ten times slower. The setting belongs to
    the whole process, so the last of several overlapping users restores it.
    """
    with _lock:
        _limits.append(None if _limits else _controller().limit(limits=1, user_api="blas"))
    try:
        yield
    finally:
        with _lock:
            if first := _limits.pop():
                first.restore_original_limits()


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()
