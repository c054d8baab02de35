"""Ask real programs whether an entry is finished: python tools/check_languages.py [LANGUAGE...]

The entries are cut from source files that Debian ships. They are only read, never evaluated.
"""

import gzip
import random
import re
import shutil
import socket
import sqlite3
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from glob import glob
from io import BufferedRWPair
from pathlib import Path
from typing import NamedTuple

from rlwrapy.languages import named
from rlwrapy.languages.source import Source

SEED, PREFIXES, MOST_LINES = 1, 500, 80
CLOJURE_JAR = "/usr/share/java/clojure.jar"
Verdicts = list[bool | None]  # None where a reader gives up before the end, as at Lisp's #.

# Each of these takes a file's name from each line of its input, and prints 1, 0 or ? for it.
SBCL = """(defvar quiet (make-broadcast-stream))
(loop for name = (read-line *standard-input* nil) while name do
  (with-open-file (in name :external-format :utf-8)
    (write-line (handler-case (let ((*read-suppress* t) (*read-eval* nil) (*error-output* quiet))
                                (loop until (eq (read in nil in) in)) "1")
                  (end-of-file () "0") (error () "?")))))"""
GUILE = """(use-modules (ice-9 rdelim) (ice-9 regex))
(define (read-all in) (if (eof-object? (read in)) "1" (read-all in)))
(do ((name (read-line) (read-line))) ((eof-object? name))
  (write-line (catch #t (lambda () (call-with-input-file name read-all))
    (lambda why (if (string-match "end of (input|file)|unterm" (object->string why)) "0" "?")))))"""
CLOJURE = """(doseq [name (line-seq (java.io.BufferedReader. *in*))]
  (with-open [in (java.io.PushbackReader. (clojure.java.io/reader name))]
    (println (try (binding [*read-eval* false *suppress-read* true]
                    (while (not= in (read {:eof in :read-cond :preserve} in))) 1)
               (catch Exception why (if (re-find #"EOF while" (str why)) 0 "?"))))))"""
TCL = "while {[gets stdin name] > 0} {set in [open $name]; puts [info complete [read $in]]}"
PROLOG = """:- initialization(main, main).
main :- read_string(user_input, "\\n", "", 10, Name), !,
    open(Name, read, In), verdict(In, Verdict), close(In), writeln(Verdict), main.
main.
verdict(In, Verdict) :-
    catch(read_term(In, Term, [quasi_quotations(_)]), error(syntax_error(Why), _), true),
    (   Term == end_of_file -> Verdict = 1
    ;   term_to_atom(Why, Text), sub_atom(Text, 0, _, _, end_of_file) -> Verdict = 0
    ;   verdict(In, Verdict) )."""
OCAML = """let () = Location.input_name := "//toplevel//" (* so that a mistake skips on to ;; *)
let rec verdict buffer = match Parse.toplevel_phrase buffer with
  | exception End_of_file -> "1"
  | exception _ when Lexing.(buffer.lex_curr_pos = buffer.lex_buffer_len) -> "0"
  | exception _ | _ -> verdict buffer
let () = try while true do
  let file = open_in (read_line ()) in
  let text = really_input_string file (in_channel_length file) in
  print_endline (verdict (Lexing.from_string text)); close_in file
done with End_of_file -> ()"""
POLY = """fun compiles input = (* and whether it ran out; the code that comes of it is dropped *)
  let val ranOut = ref false
      fun next () = case TextIO.input1 input of NONE => (ranOut := true; NONE) | some => some
      fun compile () = ignore (PolyML.compiler (next, [PolyML.Compiler.CPOutStream ignore]))
  in ((compile (); true) handle Fail _ => false, !ranOut) end;
fun isBlank text = #1 (compiles (TextIO.openString ("op " ^ text ^ " + (1, 2);")));
fun verdict text = let val input = TextIO.openString text in
  if isBlank text then "1" else if #2 (compiles input) then "0" else verdict (TextIO.inputAll input)
end;
fun main () = case TextIO.inputLine TextIO.stdIn of NONE => () | SOME line =>
  let val file = TextIO.openIn (hd (String.tokens Char.isCntrl line))
  in print (verdict (TextIO.inputAll file) ^ "\\n"); TextIO.closeIn file; main () end;
main ();"""


def ask_reader(script: str, command: str, texts: list[str], folder: Path) -> Verdicts:
    (folder / "reader.src").write_text(script + "\n")
    for number, text in enumerate(texts):
        (folder / str(number)).write_text(text + "\n")
    names = "".join(f"{number}\n" for number in range(len(texts)))
    run = [*command.split(), "./reader.src"]
    answers = subprocess.check_output(run, input=names, text=True, cwd=folder).split()
    return [{"1": True, "0": False, "?": None}[answer] for answer in answers]


def ask_dash(command: str, texts: list[str], folder: Path) -> Verdicts:
    def complaint(text: str) -> str:
        return subprocess.run(command.split(), input=text, capture_output=True, text=True).stderr

    def verdict(text: str) -> bool | None:
        if why := complaint(text + "\n"):
            return False if re.search("end of file|EOF|Unterminated|Missing", why) else None
        # The file's end silently ends a here-document or a backslash, but no command starts so.
        return bool(complaint(text + "\n&& :\n"))

    return [verdict(text) for text in texts]


def ask_sqlite(command: str, texts: list[str], folder: Path) -> Verdicts:
    return [sqlite3.complete_statement(text) for text in texts]


def postgresql_queries(client: BufferedRWPair) -> Iterator[bytes]:
    """Just enough of a server to hear what psql sends."""
    client.read(int.from_bytes(client.read(4)) - 4)
    client.write(b"R\0\0\0\x08\0\0\0\0S\0\0\0\x23standard_conforming_strings\0on\0")
    while True:
        client.write(b"Z\0\0\0\x05I")
        client.flush()
        if client.read(1) != b"Q":
            return
        yield client.read(int.from_bytes(client.read(4)) - 4)[:-1]
        client.write(b"I\0\0\0\x04")


def mysql_queries(client: BufferedRWPair) -> Iterator[bytes]:
    """The same for MariaDB's client: a greeting, and then OK to everything."""
    number, reply = 0, b"\x0a5.5.5\0\1\0\0\0saltsalt\0\x01\x82\x21\2\0" + bytes(13) + b"s" * 13
    while True:
        client.write(len(reply).to_bytes(3, "little") + bytes([number]) + reply)
        client.flush()
        head = client.read(4)
        packet = client.read(int.from_bytes(head[:3], "little"))
        if packet in (b"", b"\1"):
            return
        yield packet[1:]
        number, reply = head[3] + 1, b"\0\0\0\2\0\0\0"


def ask_client(
    queries: Callable[[BufferedRWPair], Iterator[bytes]],
    command: str,
    texts: list[str],
    folder: Path,
) -> Verdicts:
    """An entry was finished if the client sends the line after it as a query of its own."""

    def last_query() -> bytes:
        with server.accept()[0] as connection, connection.makefile("rwb") as client:
            return [b"", *queries(client)][-1]

    verdicts: Verdicts = []
    with socket.socket(socket.AF_UNIX) as server, ThreadPoolExecutor(1) as pool:
        server.bind(str(folder / ".s.PGSQL.1"))
        server.listen()
        server.settimeout(20)
        run = [word.format(folder) for word in command.split()]
        for text in texts:
            heard = pool.submit(last_query)
            subprocess.run(run, input=text + "\nnext\n", capture_output=True, text=True)
            verdicts.append(heard.result().strip() == b"next")
    return verdicts


class Check(NamedTuple):
    ask: Callable[[str, list[str], Path], Verdicts]
    command: str
    corpus: str
    start: str  # how a line starts that starts a statement
    ending: str = ""  # which the prompt wants, and files leave out


POSTGRESQL_FILES = "/usr/share/postgresql/**/*.sql"
SQL_START = "(?i:create|alter|drop|insert|update|select|set|grant|comment|do|delimiter) "
CHECKS = {
    "common-lisp": Check(
        partial(ask_reader, SBCL), "sbcl --script", "/usr/share/sbcl-source/**/*.lisp", r"\(|#[+-]"
    ),
    "scheme": Check(
        partial(ask_reader, GUILE), "guile --no-auto-compile", "/usr/share/guile/**/*.scm", r"\("
    ),
    "clojure": Check(
        partial(ask_reader, CLOJURE), f"java -cp {CLOJURE_JAR} clojure.main", CLOJURE_JAR, r"\("
    ),
    "ocaml": Check(
        partial(ask_reader, OCAML), "ocaml -I +compiler-libs ocamlcommon.cma",
        "/usr/lib/ocaml/*.ml", "(let|type|module|exception|external) ", ";;",
    ),
    "sml": Check(
        partial(ask_reader, POLY), "poly --script", "/usr/share/doc/smlnj/**/*.sml*",
        " *(fun|val|datatype|structure|signature|functor|local) ", ";",
    ),
    "prolog": Check(partial(ask_reader, PROLOG), "swipl", "/usr/lib/swi-prolog/**/*.pl", "[a-z:]"),
    "tcl": Check(partial(ask_reader, TCL), "tclsh", "/usr/share/tcltk/**/*.tcl", "[a-z:]"),
    "sh": Check(ask_dash, "dash -n", "/usr/bin/*", r"(?!then|else|elif|fi|do|esac)\w"),
    "sqlite3": Check(ask_sqlite, "sqlite3.complete_statement", POSTGRESQL_FILES, SQL_START),
    "postgresql": Check(
        partial(ask_client, postgresql_queries), "psql -X -h {} -p 1", POSTGRESQL_FILES, SQL_START
    ),
    "mysql": Check(
        partial(ask_client, mysql_queries),
        "mariadb --no-defaults --sandbox --force --protocol=socket --socket={}/.s.PGSQL.1",
        "/usr/share/mysql/*.sql", SQL_START,
    ),
}  # fmt: skip


def files_of(corpus: str) -> Iterator[str]:
    for path in map(Path, sorted(glob(corpus, recursive=True))):
        if path.suffix == ".jar":
            with zipfile.ZipFile(path) as jar:
                yield from (jar.read(n).decode() for n in jar.namelist() if n.endswith(".clj"))
        elif path.name.endswith(".sml.gz"):
            yield gzip.decompress(path.read_bytes()).decode()
        elif path.is_file():
            with path.open(errors="replace") as file:
                first = file.readline(100)
                if not corpus.startswith("/usr/bin") or re.match(r"#! ?/bin/sh\b", first):
                    yield first + file.read()


def prefixes(check: Check) -> list[str]:
    """Half are cut anywhere, and half before the next statement, where most are finished."""
    statements = list[str]()
    for text in files_of(check.corpus):
        if check.start == SQL_START:  # a client would carry out its own commands
            text = re.sub(r"(?m)^\\.*", "", text)
        statements += re.split(rf"\n\n(?={check.start})", text)[1:]
    chance, found = random.Random(SEED), set[str]()
    for statement in chance.choices(statements, k=PREFIXES * 10) if statements else []:
        lines = statement.rstrip().split("\n")[:MOST_LINES]
        count = chance.choice([len(lines), chance.randint(1, len(lines))])
        if len(found) < PREFIXES:
            found.add("\n".join(lines[:count]) + chance.choice(["", check.ending]))
    return sorted(found)


def compare(name: str, check: Check) -> None:
    program = check.command.split()[0]
    if check.ask is not ask_sqlite and not shutil.which(program):
        print(f"{name}: skipped, for want of {program}")
        return
    if not (texts := prefixes(check)):
        print(f"{name}: skipped, for want of {check.corpus}")
        return
    with tempfile.TemporaryDirectory() as folder:
        verdicts = check.ask(check.command, texts, Path(folder))
    judged = {text: v for text, v in zip(texts, verdicts, strict=True) if v is not None}
    wrong = [text for text in judged if Source(named(name), text).is_finished != judged[text]]
    counts = len(judged), sum(judged.values()), len(judged) - len(wrong), len(texts) - len(judged)
    print(name, program, check.corpus, *counts, sep=" | ", flush=True)
    for text in wrong:
        shown = text if len(text) < 300 else f"{text[:100]} ... {text[-200:]}"
        print(f"    {program} says {'finished' if judged[text] else 'unfinished'}: {shown!r}")


if __name__ == "__main__":
    print("language | oracle | corpus | prefixes | finished | agreements | left out as unreadable")
    for language in sys.argv[1:] or CHECKS:
        compare(language, CHECKS[language])
