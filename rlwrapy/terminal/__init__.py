"""The user's terminal: its modes, and drawing an editor on it."""
