"""The names in a REPL's session and in its library, with their signatures and documentation."""
