"""Common Lisp, Scheme and Clojure."""
