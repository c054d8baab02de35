"""The decisions, with no system call and no clock: events in, effects out. Start at `relay`."""
