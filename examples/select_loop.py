"""Reading lines from a host's own loop, while a command's output arrives in the background.

Try: python examples/select_loop.py ping localhost
"""

import os
import select
import subprocess
import sys
from contextlib import suppress

from rlwrapy import Console


def serve(console: Console, news: int) -> None:
    sources = [console.fileno(), news]
    console.begin("say> ")
    while True:
        readable, _, _ = select.select(sources, [], [], console.timeout)
        if news in readable:
            if text := os.read(news, 4096):
                console.print(text.decode(errors="replace").rstrip("\n"))
            else:
                sources.remove(news)
        if (line := console.feed()) is not None:
            print(f"you said {line}")
            console.begin("say> ")


def main() -> None:
    console, (news, writer) = Console(), os.pipe()
    command = subprocess.Popen(sys.argv[1:] or ["date"], stdin=subprocess.DEVNULL, stdout=writer)
    os.close(writer)
    try:
        with suppress(EOFError, KeyboardInterrupt):
            serve(console, news)
    finally:
        console.end()
        command.terminate()


if __name__ == "__main__":
    main()
