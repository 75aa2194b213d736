"""Array work for pictures, with no Qt."""
