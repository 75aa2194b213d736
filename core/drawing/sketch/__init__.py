"""A model and its mesh as lines, and what the pointer picks or snaps to."""
