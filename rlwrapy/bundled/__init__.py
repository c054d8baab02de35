"""What ships for particular programs: word lists, plugins and the helpers that list names."""
