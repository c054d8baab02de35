"""Completion for the sqlite3 shell. `suggest` is the pure heart; `shell` follows the session."""
