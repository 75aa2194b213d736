"""The text of any of the textbook's input files to a Model."""

from ...model import Model
from ...problems import Problem
from .deck import read_tables
from .meshgen import read_grid
from .meshgen_model import grid_model
from .models import deck_model
from .start import Start


def read_deck(text: str, start: Start) -> tuple[Model, list[Problem]]:
    """The model in a deck that begins as `find_start` found, and warnings."""
    if not start.meshgen:
        return deck_model(read_tables(text, start))
    grid, problems = read_grid(text, start)
    model, more = grid_model(grid)
    return model, problems + more
