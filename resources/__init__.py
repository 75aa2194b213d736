"""Examples, labs, icons, the material library and the report template."""
