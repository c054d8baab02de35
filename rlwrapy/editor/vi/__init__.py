"""This package holds vi mode: its motions, its operators, and the changes that `.` repeats."""
