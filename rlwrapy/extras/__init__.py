"""Comforts beyond Readline. Each is added to an editor through its hooks and commands."""
