"""Edits: pure functions from a model to a changed model. One that cannot be made raises ModelError."""

from .defaults import new_model

__all__ = ["new_model"]
