"""What a session writes to disk: the history file and the log."""
