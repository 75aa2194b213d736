"""The model file: TOML whose keys are the fields of the model's classes."""

from .reader import FORMAT, read_model
from .writer import model_text

__all__ = ["FORMAT", "model_text", "read_model"]
