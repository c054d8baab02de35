"""Choosing from a list under the line: the completion menu and the history picker."""
