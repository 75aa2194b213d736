"""What the window knows, apart from its widgets: the document, the running work and the results."""
