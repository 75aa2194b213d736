"""Meshes made by other programs: gmsh, legacy VTK and VTU."""

from .reading import is_mesh_file, read_mesh_file

__all__ = ["is_mesh_file", "read_mesh_file"]
