"""Finding and listing the ways in which a word can go on."""
