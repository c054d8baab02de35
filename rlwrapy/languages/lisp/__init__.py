"""This package holds the syntax and the definition readers of Common Lisp, Scheme and Clojure."""
