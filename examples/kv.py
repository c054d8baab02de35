#!/usr/bin/env python3
"""kv is a tiny key-value store with no line editing. docs/profiles.md writes a profile for it.

A statement ends with a semicolon, and may take several lines: `set NAME "VALUE";` or `get NAME;`.
The commands `help`, `unlock` and `quit` need no semicolon. A # starts a comment.
"""

import shlex
import sys


def ask(prompt: str) -> str:
    print(prompt, end="", flush=True)
    return sys.stdin.readline() or sys.exit()


def words_of(text: str) -> list[str]:
    """Split text into words and semicolons. While a quote is open, return a placeholder."""
    lexer = shlex.shlex(text, posix=True)
    lexer.quotes = '"'
    try:
        return list(lexer)
    except ValueError:
        return ["..."]


def main() -> None:
    store: dict[str, str] = {}
    text = ""
    while True:
        text += ask("...> " if text else "kv> ")
        match words_of(text):
            case []:
                pass
            case ["quit"]:
                return
            case ["help"]:
                print(__doc__)
            case ["unlock"]:
                ask("Magic word> ")
                print("unlocked")
            case ["set", name, value, ";"]:
                store[name] = value
            case ["get", name, ";"] if name in store:
                print(store[name])
            case [*_, ";"]:
                print("error: that is neither a set nor a get of a known name")
            case _:
                continue
        text = ""


if __name__ == "__main__":
    main()
