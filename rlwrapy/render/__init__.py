"""Drawing an editor on a terminal: layout, painting, and what the terminal can do."""
