"""Regenerate the word lists that programs can supply themselves: python tools/word_lists.py

Name some lists to regenerate only those.
dash, bc and sqlplus cannot list their names, so their lists are edited directly.
"""

import re
import subprocess
import sys
from functools import partial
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


def standard_ml(program: str) -> list[str]:
    keywords = """abstype and andalso as case datatype do else end eqtype exception fn fun functor
        handle if in include infix infixr let local nonfix of op open orelse raise rec sharing sig
        signature struct structure then type val where while with withtype"""
    # The top level is the standard's, and only Poly/ML can list it without further packages.
    names = "PolyML.Compiler.valueNames () @ PolyML.Compiler.typeNames ()"
    words = ask("poly", "-q", typed=f'print (String.concatWith " " ({names}));').split()
    structures = "Array Bool Char Int IntInf List ListPair Math Option Real String StringCvt"
    structures += " Substring TextIO Time Vector Word"
    for structure in structures.split():
        members = re.findall(r"\bval (\w+)", ask(program, typed=f"open {structure};\n"))
        words += [f"{structure}.{name}" for name in members]
    return [*keywords.split(), *(word for word in words if word[0].isalpha())]


def scheme_names(expression: str, *command: str) -> list[str]:
    form = f"(for-each (lambda (name) (display name) (newline)) {expression})"
    return [name for name in ask(*command, typed=form).split() if name[0].isalpha()]


def csi() -> list[str]:
    names = "(map car (append (##sys#current-environment) (##sys#macro-environment)))"
    commands = re.findall(r"(?m)^ (,[a-z]+)", ask("csi", "-n", "-q", typed=",?\n"))
    return scheme_names(names, "csi", "-e", "(eval (read))") + commands


def chezscheme() -> list[str]:
    return scheme_names("(environment-symbols (scheme-environment))", "chezscheme", "-q")


def mit_scheme() -> list[str]:
    names = "(environment-bound-names system-global-environment)"
    return scheme_names(names, "mit-scheme", "--quiet", "--no-init-file")


def scheme() -> list[str]:
    """The name may be either's, so only what both have."""
    return list(set(chezscheme()) & set(mit_scheme()))


def swipl() -> list[str]:
    goal = """forall((predicate_property(system:Head, defined), functor(Head, Name, _)
        ; member(Library, [aggregate, apply, assoc, lists, listing, make, ordsets, pairs]),
          use_module(library(Library)), module_property(Module, file(File)),
          file_base_name(File, Base), file_name_extension(Library, _, Base),
          module_property(Module, exports(Exports)), member(Name/_, Exports)), writeln(Name))"""
    return re.findall(r"(?m)^[a-z]\w*$", ask("swipl", "-f", "none", "-g", goal, "-t", "halt"))


def gnuplot() -> list[str]:
    """The topics of its help, which are its commands, options, styles and functions."""
    build = ask("sh", "-c", "gnuplot -e 'show version long' 2>&1")
    (path,) = re.findall(r'HELPFILE += "(.*)"', build)
    topics = re.findall(r"(?m)^\?(.*)", Path(path).read_text(errors="replace"))
    return [word for word in " ".join(topics).split() if word.isidentifier()]


def ghci() -> list[str]:
    keywords = """case class data deriving do else forall if import in infix infixl infixr instance
        let module newtype of qualified then type where"""
    queries = ':complete repl 9999 ""\n:complete repl ":"'
    listing = ask("ghci", "-v0", "-ignore-dot-ghci", typed=queries)
    return [*keywords.split(), *re.findall(r'(?m)^"(:?[A-Za-z][\w\']*)"$', listing)]


def luajit() -> list[str]:
    keywords = """and break do else elseif end false for function goto if in local nil not or repeat
        return then true until while"""
    script = """for name, value in pairs(_G) do
        if type(value) ~= "table" then print(name)
        elseif name ~= "_G" and name ~= "arg" then
            for member in pairs(value) do print(name .. "." .. member) end
        end
    end"""
    return [*keywords.split(), *ask("luajit", "-e", script).split()]


def perl() -> list[str]:
    keywords = "else elsif for foreach if unless until while"
    names = ask("perl", "-MPod::Functions", "-le", "print for keys %Type")
    return [*keywords.split(), *re.findall(r"(?m)^\w+$", names)]


def jdb() -> list[str]:
    """The first words of the commands in its help."""
    commands, _, _ = ask("jdb", typed="help\n").partition("\n<class id>:")
    return re.findall(r"(?m)^[a-z]+\b", commands)


SOURCES = {
    source.__name__.replace("_", "-"): source
    for source in (
        *(sbcl, guile, ocaml, tclsh, clojure),
        *(csi, chezscheme, mit_scheme, scheme, swipl, gnuplot, ghci),
        *(luajit, perl, jdb),
    )
} | {program: partial(standard_ml, program) for program in ("sml", "poly")}

if __name__ == "__main__":
    for name in sys.argv[1:] or SOURCES:
        words = sorted({word for word in SOURCES[name]() if len(word) > 1})
        (FOLDER / name).write_text("\n".join(words) + "\n")
        print(name, len(words))
