"""This package deals with the user's terminal: its modes, capabilities, key codes and I/O."""
