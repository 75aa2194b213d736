"""The tools that select, draw, rearrange, support and load."""
