"""What a lab report says, and its HTML. `gui.report` draws the figures and prints the PDF."""
