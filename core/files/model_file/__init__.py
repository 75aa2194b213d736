"""The model file: TOML whose keys are the fields of the model's classes."""

from .reader import is_model_file, read_model
from .versions import FORMAT
from .writer import model_text

__all__ = ["FORMAT", "is_model_file", "model_text", "read_model"]
