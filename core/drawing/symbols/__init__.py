"""Textbook symbols for supports, ties and loads."""
