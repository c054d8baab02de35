"""This package sends accepted entries to the child: it splits, paces and encodes their lines."""
