"""GNU History: the list, its file and `!` expansion."""
