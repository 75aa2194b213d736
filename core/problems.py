"""What is wrong with a model or a file, as values that the command prints and the window lists."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Literal, NamedTuple

from .arrays import Floats

Kind = Literal[
    "model", "analysis", "material", "section", "point", "side", "block", "member",
    "region", "group", "support", "tie", "load", "combination",
]  # fmt: skip


OUT_OF_MEMORY = "There is not enough memory. The model is unchanged; use a coarser mesh or close other programs."


class Item(NamedTuple):
    """One thing in a model. Supports, ties and loads go by their position from 0, the rest by name."""

    kind: Kind
    key: str | int = ""

    def __str__(self) -> str:
        if isinstance(self.key, int):
            return f"{self.kind} {self.key + 1}"
        return f"{self.kind} '{self.key}'" if self.key else self.kind


@dataclass(frozen=True)
class Problem:
    """An error stops the solve; a warning says why its answer needs care."""

    message: str
    severity: Literal["error", "warning"] = "error"
    items: tuple[Item, ...] = ()
    motion: Floats | None = field(default=None, compare=False, repr=False)
    """For a mechanism, a free displacement (nodes, 2) of the model's mesh, whose largest is 1."""


class ModelError(ValueError):
    """A model or a file was refused. `problems` holds each reason."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = tuple(Problem(each) if isinstance(each, str) else each for each in problems)
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(problem.message for problem in self.problems)


def error(item: Item, cause: str, *others: Item) -> Problem:
    """An error whose message starts with the item's name."""
    return Problem(_sentence(item, cause), "error", (item, *others))


def warning(item: Item, cause: str, *others: Item) -> Problem:
    """A warning whose message starts with the item's name."""
    return Problem(_sentence(item, cause), "warning", (item, *others))


def _sentence(item: Item, cause: str) -> str:
    name = str(item)
    return f"{name[0].upper()}{name[1:]}: {cause}"


def refuse_errors(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    """Raise the errors among `problems`; if there are none, return the warnings."""
    found = tuple(dict.fromkeys(problems))
    errors = [problem for problem in found if problem.severity == "error"]
    if errors:
        raise ModelError(*errors)
    return found


def counted(count: int, thing: str) -> str:
    """Such as "1 load" or "2,400 unknowns"."""
    return f"{count:,} {thing}{'s' * (count != 1)}"


def listing(names: Iterable[object], last: str = "and", most: int = 8) -> str:
    """Names as a phrase: "a, b and c", cut short after `most`."""
    words = [str(name) for name in names]
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest of the `known` words, or else lists them."""
    choices = {choice.casefold(): choice for choice in known}
    nearest = get_close_matches(word[:100].casefold(), choices, 1)
    if nearest:
        return f"Did you mean '{choices[nearest[0]]}'?"
    if not choices:
        return "None is defined yet; add one."
    return f"Use {listing((repr(choice) for choice in choices.values()), 'or', 14)}."
