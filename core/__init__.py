"""Blockfem without a window."""
