"""This package scans OCaml and Standard ML, and finds the names that their code defines."""
