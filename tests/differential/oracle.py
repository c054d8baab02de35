"""GNU Readline 8.3, from PyPI's gnureadline, answering cases given as JSON lines on stdin.

Each case runs in a fork, because the library keeps its state in globals.
"""

import ctypes
import importlib.util
import json
import locale
import os
import re
import signal
import sys
import tempfile


def load():
    """The library, or OSError if version 8.3 is not installed."""
    if not (module := importlib.util.find_spec("gnureadline")):
        raise OSError("gnureadline is not installed")
    library = ctypes.CDLL(module.origin)
    if ctypes.c_int.in_dll(library, "rl_readline_version").value != 0x0803:
        raise OSError("gnureadline is not version 8.3")
    return library


def text(data):
    return data.decode(errors="surrogateescape")


def point(library, variable, target):
    ctypes.c_void_p.in_dll(library, variable).value = ctypes.cast(target, ctypes.c_void_p).value


def edit(library, case):
    libc = ctypes.CDLL(None)
    libc.strdup.restype = ctypes.c_void_p
    library.readline.restype = ctypes.c_char_p
    library.rl_variable_value.restype = ctypes.c_char_p

    def fold(word):
        """Readline leaves it to the program to match words under the user's case settings."""
        if library.rl_variable_value(b"completion-ignore-case") != b"on":
            return word
        maps_case = library.rl_variable_value(b"completion-map-case") == b"on"
        return word.lower().replace("_", "-") if maps_case else word.lower()

    @ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_char_p, ctypes.c_int)
    def next_match(prefix, state):
        matches = [word for word in case["words"] if fold(word).startswith(fold(text(prefix)))]
        return libc.strdup(matches[state].encode()) if state < len(matches) else None

    point(library, "rl_completion_entry_function", next_match)
    for line in case["history"]:
        library.add_history(line.encode())
    point(library, "rl_readline_name", libc.strdup(b"demo"))
    if quotes := case.get("quotes"):
        point(library, "rl_completer_quote_characters", libc.strdup(quotes.encode()))
    keys, sent = "".join(case["keys"]).encode(), 0

    @ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p)
    def next_byte(_):
        nonlocal sent
        sent += 1
        return keys[sent - 1] if sent <= len(keys) else -1

    @ctypes.CFUNCTYPE(ctypes.c_int)
    def is_byte_ready():
        """Only the bytes of one key sequence come together, as when a person types."""
        in_sequence = re.search(rb"(?:\x18|\x1b(?:[\[O][0-9;]*)?)\Z", keys[:sent])
        return sent < len(keys) and bool(in_sequence or 0x80 <= keys[sent] < 0xC0)

    point(library, "rl_getc_function", next_byte)
    point(library, "rl_input_available_hook", is_byte_ready)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    lines = []
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as inputrc:
        inputrc.write(case["inputrc"])
        inputrc.flush()
        os.environ["INPUTRC"] = inputrc.name
        library.rl_initialize()
    while (line := library.readline(b"> ")) is not None:
        lines.append(text(line))
        if line:
            library.add_history(line)
    return lines


def expand(library, case):
    for line in case["history"]:
        library.add_history(line.encode())
    ctypes.c_int.in_dll(library, "history_quotes_inhibit_expansion").value = 1
    results = []
    for line in case["keys"]:
        output = ctypes.c_char_p()
        library.using_history()
        status = library.history_expand(line.encode(), ctypes.byref(output))
        results.append(None if status < 0 else [text(output.value), status == 2])
    return results


def answer(library, case):
    reader, writer = os.pipe()
    if not (pid := os.fork()):
        try:
            signal.alarm(2)
            quiet = os.open(os.devnull, os.O_WRONLY)
            os.dup2(quiet, 1)
            os.dup2(quiet, 2)
            result = (expand if case["kind"] == "expansion" else edit)(library, case)
            os.write(writer, json.dumps(result).encode())
        finally:
            os._exit(0)
    os.close(writer)
    with open(reader, encoding="utf-8") as pipe:
        result = pipe.read()
    os.waitpid(pid, 0)
    return result or "null"  # null: the library crashed or hung


if __name__ == "__main__":
    # The wheel's ncurses misses Debian's terminfo, and Readline then takes the terminal for dumb.
    terminfo = "/etc/terminfo:/lib/terminfo:/usr/share/terminfo"
    os.environ.update(TERM="xterm-256color", TERMINFO_DIRS=terminfo)
    locale.setlocale(locale.LC_ALL, "C.UTF-8")
    os.environ["LC_ALL"] = "C.UTF-8"
    readline = load()
    for request in sys.stdin:
        print(answer(readline, json.loads(request)), flush=True)
