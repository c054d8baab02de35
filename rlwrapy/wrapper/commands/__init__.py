"""What the wrapper adds to its editor: commands, completion and the history file."""
