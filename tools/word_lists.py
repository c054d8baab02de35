"""Regenerate the word lists that programs can supply themselves: python tools/word_lists.py

dash, bc and sqlplus cannot list their names, so their lists are edited directly.
"""

import re
import subprocess
from pathlib import Path

FOLDER = Path(__file__).parent.parent / "rlwrapy" / "bundled" / "completions"


def ask(*command: str, typed: str = "") -> str:
    return subprocess.run(command, input=typed, capture_output=True, text=True, check=True).stdout


def sbcl() -> list[str]:
    form = '(do-external-symbols (symbol :common-lisp) (format t "~(~a~)~%" (symbol-name symbol)))'
    return ask("sbcl", "--script", typed=form).split()


def guile() -> list[str]:
    form = "(module-for-each (lambda (name _) (display name) (newline)) the-scm-module)"
    names = [name for name in ask("guile", "-c", form).split() if name[0] not in "%$@#&"]
    return names + re.findall(r"(?m)^ (,[a-z-]+)", ask("guile", "-q", typed=",help all\n"))


def ocaml() -> list[str]:
    def declared(module: str, kind: str) -> list[str]:
        listing = ask("ocaml", "-noinit", typed=f"#show_module {module};;\n")
        return re.findall(rf"\b(?:{kind}) +([A-Za-z][\w']*)", listing)

    keywords = """and as assert begin class constraint do done downto else end exception external
        false for fun function functor if in include inherit initializer lazy let match method
        module mutable new nonrec object of open private rec sig struct then to true try type val
        virtual when while with"""
    modules = "Array Buffer Bytes Char Filename Float Fun Hashtbl Int List Option Printf Queue"
    modules += " Random Result Seq Stack String Sys"
    values = [f"{m}.{name}" for m in modules.split() for name in declared(m, "val|external")]
    directives = re.findall(r"(?m)^ *(#[a-z_]+)", ask("ocaml", "-noinit", typed="#help;;\n"))
    return [*keywords.split(), *declared("Stdlib", "val|external|module"), *values, *directives]


def tclsh() -> list[str]:
    script = """foreach name [info commands] {
        puts $name
        catch {puts [dict keys [namespace ensemble configure $name -map]]}
    }"""
    return ask("tclsh", typed=script + "\n").split()


def clojure() -> list[str]:
    form = """(require 'clojure.string 'clojure.set 'clojure.repl)
        (run! println (concat (keys (ns-publics 'clojure.core)) (keys (ns-publics 'clojure.repl))
          (for [n '[clojure.string clojure.set] k (keys (ns-publics n))] (str n "/" k))))"""
    special_forms = "def if do quote var recur throw try catch finally new set! nil true false"
    return [*ask("clojure", "-e", form).split(), *special_forms.split()]


if __name__ == "__main__":
    for source in sbcl, guile, ocaml, tclsh, clojure:
        words = sorted({word for word in source() if len(word) > 1})
        (FOLDER / source.__name__).write_text("\n".join(words) + "\n")
        print(source.__name__, len(words))
