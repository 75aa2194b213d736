"""Makes the model's values immutable, even when they are given as lists and dicts."""

from collections.abc import Mapping
from typing import Any, NoReturn

import numpy as np


class FrozenDict(dict[Any, Any]):
    """A dict that refuses changes, since undo steps and running solves share it."""

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("A model cannot be changed in place. Make a changed copy with dataclasses.replace.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


def freeze(value: Any) -> Any:
    """Lists become tuples, dicts FrozenDicts and numpy's numbers Python's, at every depth."""
    if isinstance(value, FrozenDict | Frozen):
        return value
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return tuple(map(freeze, value))
    if isinstance(value, Mapping):
        return FrozenDict({key: freeze(each) for key, each in value.items()})
    return value


class Frozen:
    """Base of the model's dataclasses."""

    def __post_init__(self) -> None:
        for name, value in list(vars(self).items()):
            alone = name in ("on", "fix", "hinges") and isinstance(value, str)
            object.__setattr__(self, name, (value,) if alone else freeze(value))
