"""A small file manager. TAB completes a command in the first word, and file names after it."""

import os
import shlex
from collections.abc import Callable
from pathlib import Path

from rlwrapy import Completer, Completion, Console

COMMANDS: dict[str, Callable[..., object]] = {
    "cd": os.chdir,
    "list": lambda folder=".": print(*sorted(os.listdir(folder)), sep="  "),
    "pwd": lambda: print(os.getcwd()),
    "rename": os.rename,
    "stat": lambda name: print(os.path.getsize(name), "bytes"),
    "view": lambda name: print(Path(name).read_text(errors="replace"), end=""),
}


class CommandsThenFiles(Completer):
    quote_characters = "\"'"
    filename_quote_characters = " "

    def matches(self, completion: Completion) -> list[str] | None:
        is_first_word = not completion.line[: completion.start].strip()
        return completion.starting(COMMANDS) if is_first_word else None


def run(line: str) -> None:
    name, *arguments = shlex.split(line)
    if name not in COMMANDS:
        raise ValueError(f"{name}: try one of {', '.join(COMMANDS)}")
    COMMANDS[name](*arguments)


def main() -> None:
    console = Console()
    console.editor.completer = CommandsThenFiles()
    while True:
        try:
            if line := console.read_line("files> ").strip():
                console.editor.history.add(line)
                run(line)
        except (OSError, TypeError, ValueError) as error:
            print(error)
        except KeyboardInterrupt:
            print()
        except EOFError:
            return


if __name__ == "__main__":
    main()
