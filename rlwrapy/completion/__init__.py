"""This package finds the possible completions of a word, and lays them out in a list."""
