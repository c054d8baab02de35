"""All that touches the system: the loop, the child, job control, questions about processes."""
