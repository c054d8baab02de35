"""This package finds the modes, echo and prompt in the child's output, and shows that output."""
