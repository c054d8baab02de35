"""From the terminal's bytes to keys, pastes and replies, and on to an editor or the child."""
