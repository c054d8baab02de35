"""Other people's code in a session: hooks, plugins and rlwrap's filters."""
