"""The window. It draws and edits; all numerics are in `core`."""
