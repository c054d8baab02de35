"""This package decodes the terminal's input, and routes it to an editor or to the child."""
