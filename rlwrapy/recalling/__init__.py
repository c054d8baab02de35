"""Using the history as you type: suggestions, `!` at Enter, and forgetting an entry."""
