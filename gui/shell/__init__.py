"""The frame round the canvas: menus, files, the start page, problems and the status bar."""
