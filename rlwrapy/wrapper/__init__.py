"""The `rlwrapy` command: a child in a pty, and the relay between it and the user."""
