"""GNU Readline 8.3, from PyPI's gnureadline, answering cases given as JSON lines on stdin.

Each case runs in a fork, because the library keeps its state in globals.
"""

import ctypes
import importlib.util
import json
import locale
import os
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

    entry_point = ctypes.c_void_p.in_dll(library, "rl_completion_entry_function")
    entry_point.value = ctypes.cast(next_match, ctypes.c_void_p).value
    for line in case["history"]:
        library.add_history(line.encode())
    ctypes.c_void_p.in_dll(library, "rl_readline_name").value = libc.strdup(b"demo")
    if quotes := case.get("quotes"):
        variable = ctypes.c_void_p.in_dll(library, "rl_completer_quote_characters")
        variable.value = libc.strdup(quotes.encode())
    reader, writer = os.pipe()
    os.write(writer, "".join(case["keys"]).encode())
    os.close(writer)
    os.dup2(reader, 0)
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
    os.environ.update(TERM="xterm-256color")
    locale.setlocale(locale.LC_ALL, "C.UTF-8")
    os.environ["LC_ALL"] = "C.UTF-8"
    readline = load()
    for request in sys.stdin:
        print(answer(readline, json.loads(request)), flush=True)
