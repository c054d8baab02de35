"""From an accepted entry, by way of the hooks and the queue, to framed bytes for the child."""
