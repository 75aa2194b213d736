"""Inputs that several parts of the window use."""
