"""What ships for particular programs: profiles, word lists and plugins."""
