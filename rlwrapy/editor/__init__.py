"""The editing engine. It is fed bytes and gives out events; it never touches a terminal."""
