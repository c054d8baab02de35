"""vi mode: operators, motions, and the changes that `.` repeats."""
