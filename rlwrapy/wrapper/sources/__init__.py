"""Where the completions for TAB come from."""
