"""History and `!` expansion with no editor. It knows list, save, read and delete N."""

import sys

from rlwrapy import Expander, ExpansionError, History, HistoryFile


def obey(line: str, history: History, file: HistoryFile) -> None:
    match line.split():
        case ["list"]:
            for number, entry in enumerate(history, history.base):
                print(number, entry)
        case ["save"]:
            file.write(history)
        case ["read"]:
            history.extend(file.read())
        case ["delete", number]:
            del history[int(number) - history.base]


def main() -> None:
    history, file = History(), HistoryFile("history.txt")
    expander = Expander(history)
    for line in sys.stdin:
        try:
            expansion = expander.expand(line.rstrip("\n"))
            if expansion.references:
                print(expansion.text)
            if not expansion.print_only:
                history.add(expansion.text)
                obey(expansion.text, history, file)
        except (ExpansionError, IndexError, OSError, ValueError) as error:
            print(error)


if __name__ == "__main__":
    main()
