"""This package holds the syntax of OCaml and Standard ML, and the readers of their definitions."""
