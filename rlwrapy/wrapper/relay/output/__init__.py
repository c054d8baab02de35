"""From the child's bytes, with the modes, echo and prompt in them, to the screen."""
