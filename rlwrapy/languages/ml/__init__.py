"""OCaml and Standard ML."""
