"""What is learnt from entries, files and answers, and what is offered. The cursor is ¦."""

import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy.languages import named, symbol
from rlwrapy.languages.source import Source
from rlwrapy.languages.symbol import Symbol
from rlwrapy.symbols.tracker import SymbolTracker

ENTERED = {
    "common-lisp": """
        (defun Frob (widget &optional (n 1) &key depth) "Polish it." widget)
        (defmacro with-tea ((cup) &body body) body) (defun only-a-string () "no doc")
        (defmethod pour :around ((a tea) b) a) (defvar *pot* nil "Holds tea.")
        (eval-when (:execute) (defstruct (tea (:conc-name t-)) leaf (heat 1)))
        (defclass cup () ((size :accessor cup-size))) '(defun quoted ()) ; (defun commented ())
        (defpackage :shop (:nicknames #:s) (:export #:z))""",
    "scheme": """
        (define (area w h . more) "Its area." 1) (define ((adder n) m) n) (define limit 3)
        (define twice (lambda (f) f)) (define-syntax-rule (swap! a b) 1)
        (define* (draw x #:key colour) x) (struct dot (x y))
        (define-record-type <point> (make-point x y) point? (x point-x set-point-x!))""",
    "clojure": """
        (defn ^:private greet "Says hi." ([] 1) ([who] 2) ([who & more] 3)) (def answer 42)
        (defrecord Pet [name age]) (defprotocol Shape (area [this]))""",
    "ocaml": """
        (** Adds up. *)
        let rec sum ?(from = 0) ~by list = let inner = 1 in inner and other x = x;;
        let located = 1 in located;; type pet = Cat | Dog of int type r = {name: string; age: int}
        module M = struct let almond = 1 module N = struct let nut = 2 end end;; let alps = 0;;
        module Short = M;; exception Oops""",
    "sml": """
        fun fact 0 = 1 | fact n = let val inner = 1 in n end;
        structure S = struct val v = 1 end""",
    "tcl": """
        # Says hi.
        proc greet {who {how hello} args} { set inner 1 }; set counter 1
        namespace eval geo { proc area {w h} {}; namespace ensemble create }""",
    "prolog": "assertz(likes(Who, What)), assert((hates(A, B, C) :- true)). dynamic seen/1.",
}


def learner_of(language, folder="."):
    tracker = SymbolTracker(language, lambda: str(folder))
    tracker.read_entry(ENTERED[language])
    return tracker


def ask(tracker, language, what, text):
    source = Source(named(language), text.replace("¦", ""))
    return getattr(tracker.table, what)(source, text.index("¦"))


def offered(tracker, language, text):
    matches = ask(tracker, language, "matches", text + "¦")
    return " ".join(match.text for match in matches.found) if matches else "(none)"


def hint(tracker, language, text):
    found = ask(tracker, language, "hint", text if "¦" in text else text + "¦")
    return "{}«{}»{}".format(*found).replace("«»", "") if found else ""


def table(rows):
    split = (row.strip().split(" | ", 2) for row in rows.strip().split("\n"))
    return [
        (language, text.strip("‹›"), "" if rest == "-" else rest) for language, text, rest in split
    ]


OFFERS = table("""
    common-lisp | (fr | frob
    common-lisp | (FR | FROB
    common-lisp | (w-t | with-tea
    common-lisp | (t- | t-heat t-leaf
    common-lisp | (make- | make-tea
    common-lisp | (cup | cup cup-size
    common-lisp | *p | *pot*
    common-lisp | (qu | -
    common-lisp | (com | -
    common-lisp | (sh | shop:
    common-lisp | (frob 1 2 :d | :depth
    common-lisp | (let ((amount 1)) (frob am | amount
    common-lisp | (print "fr | (none)
    common-lisp | ; fr | (none)
    scheme | (a | adder area
    scheme | (point | point-x point?
    scheme | (s | set-point-x! swap!
    scheme | (dot | dot dot-x dot-y dot?
    scheme | (draw 1 #:c | #:colour
    clojure | (a | answer area
    clojure | (->P | ->Pet
    ocaml | al | alps
    ocaml | M.al | almond
    ocaml | M. | N. almond
    ocaml | M.N.n | nut
    ocaml | Short.al | almond
    ocaml | inn | -
    ocaml | loc | -
    ocaml | ot | other
    ocaml | D | Dog
    ocaml | Oo | Oops
    ocaml | someone.a | age
    ocaml | sum ~b | by
    ocaml | M.(al | almond alps
    ocaml | let open M in alm | almond
    ocaml | Stdlib.M.al | almond
    sml | fa | fact
    sml | inn | -
    sml | S. | v
    tcl | g | geo geo::area greet
    tcl | puts $c | counter
    tcl | incr c | counter
    tcl | puts [gr | greet
    tcl | ‹geo › | area
    tcl | puts gr | -
    tcl | puts $inn | -
    prolog | li | likes
    prolog | se | seen
""")


@pytest.mark.parametrize(("language", "text", "wanted"), OFFERS)
def test_what_is_offered(language, text, wanted):
    assert offered(learner_of(language), language, text) == wanted


HINTS = table("""
    common-lisp | (frob | (frob widget &optional (n 1) &key depth)
    common-lisp | ‹(FROB › | (frob «widget» &optional (n 1) &key depth)
    common-lisp | (frob "a ( | (frob «widget» &optional (n 1) &key depth)
    common-lisp | (frob (unknown 1) (unknown | (frob widget &optional «(n 1)» &key depth)
    common-lisp | (frob 1 2 :depth 3 | (frob widget &optional (n 1) &key «depth»)
    common-lisp | (frob (pour 1 ¦2) 3) | (pour (a tea) «b»)
    common-lisp | (with-tea (c) 1 2 | (with-tea (cup) &body «body»)
    common-lisp | (frob 1) | -
    common-lisp | '(frob 1 | -
    common-lisp | (let ((frob 1 | -
    common-lisp | (defun f (frob 1 | -
    common-lisp | (let ((a (frob 1 | (frob «widget» &optional (n 1) &key depth)
    scheme | (define x (twice 1 | (twice «f»)
    scheme | (define (twice 1 | -
    common-lisp | (frob ; 1 | -
    scheme | (area 1 2 3 4 | (area w h . «more»)
    scheme | (twice 1 | (twice «f»)
    scheme | (make-point 1 2 | (make-point x «y»)
    clojure | (greet 1 | (greet «who»)  (greet who & more)
    clojure | (greet 1 2 | (greet who & «more»)
    ocaml | ‹1 + sum › | sum ?(from = 0) ~by «list»
    ocaml | sum ~by:(1 + 2 | sum ?(from = 0) «~by» list
    ocaml | ‹if sum 1 then other › | other «x»
    tcl | greet [x y] b | greet who «?how?» ?arg ...?
    tcl | greet a b c d | greet who ?how? «?arg ...?»
    tcl | greet a; geo area $x | geo area «w» h
    prolog | x, likes(f(a, b), [c, d | likes(Who, «What»)
""")


@pytest.mark.parametrize(("language", "text", "wanted"), HINTS)
def test_signature_has_the_current_argument_marked(language, text, wanted):
    assert hint(learner_of(language), language, text) == wanted


@pytest.mark.parametrize(
    ("language", "text", "wanted"),
    [
        ("common-lisp", "(list *p¦ot*", "*pot*: variable\nHolds tea."),
        ("common-lisp", "(only-a-string 1¦", "only-a-string: function\n(only-a-string)"),
        ("scheme", "(area¦", "area: procedure\n(area w h . more)\nIts area."),
        ("ocaml", "su¦m", "sum: function\nsum ?(from = 0) ~by list\nAdds up."),
        ("tcl", "greet x¦", "greet: procedure\ngreet who ?how? ?arg ...?\nSays hi."),
        ("tcl", "unknown¦", None),
    ],
)
def test_documentation(language, text, wanted):
    assert ask(learner_of(language), language, "doc", text) == wanted


@pytest.mark.parametrize(
    ("language", "entry", "file", "content", "text", "wanted"),
    [
        ("common-lisp", '(load "a")', "a.lisp", "(defun zebra ())", "(ze", "zebra"),
        ("common-lisp", '(load "a.fasl")', "a.lisp", "(in-package :shop)(defvar z)", "s:z", "z"),
        ("common-lisp", '(load "a")', "a.lisp", "(in-package :shop)(defvar z)", "(z", ""),
        ("common-lisp", '(load "a")', "a.lisp", "(in-package :shop)(defvar y)", "s:y", ""),
        ("common-lisp", '(load "a")', "a.lisp", "(in-package :shop)(defvar y)", "s::y", "y"),
        (
            "common-lisp",
            '(load "a")',
            "a.cl",
            "(in-package :shop)(defvar y)(export 'y)",
            "s:y",
            "y",
        ),
        ("tcl", "source a.tcl", "a.tcl", "oo::class create Zoo {}", "Z", "Zoo"),
        ("prolog", "[a].", "a.pl", ":- module(a, [zed/0]).\nzed.\nzoo.", "z", "zed"),
        ("scheme", '(load "a.scm")', "a.scm", '(load "a.scm")(define zebra 1)', "(ze", "zebra"),
        ("scheme", "(use-modules (m a))", "m/a.scm", "(define-module (m a))(define z 1)", "z", "z"),
        ("clojure", "(require '[m.a-b :as b])", "src/m/a_b.clj", "(ns m.a-b)(def z 1)", "b/", "z"),
        ("ocaml", '#use "a.ml";;', "a.ml", "let zebra = 1", "ze", "zebra"),
        ("ocaml", '#mod_use "a.ml";;', "a.ml", "let zebra = 1", "A.", "zebra"),
        ("ocaml", "open M;;", "a.ml", "", "N.", "nut"),
        ("sml", 'use "a.sml";', "a.sml", "val zebra = 1", "ze", "zebra"),
        ("tcl", "source a.tcl", "a.tcl", "proc zebra {} {}", "ze", "zebra"),
        ("prolog", "[a].", "a.pl", "zebra(X) :- zoo(X).\nzeal.", "z", "zeal zebra"),
        ("prolog", "consult('a b.pl').", "a b.pl", "zebra --> [].", "z", "zebra"),
    ],
)
def test_loaded_file_is_read(tmp_path, language, entry, file, content, text, wanted):
    (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / file).write_text(content)
    tracker = learner_of(language, tmp_path)
    tracker.read_entry(entry)
    assert offered(tracker, language, text) == wanted


def test_pipe_that_is_loaded_is_left_to_the_repl(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    tracker = learner_of("scheme", tmp_path)
    tracker.read_entry('(load "pipe") (define zebra 1)')
    assert offered(tracker, "scheme", "ze") == "zebra"


def test_prolog_comment_names_the_parameters_of_its_arity(tmp_path):
    (tmp_path / "a.pl").write_text("%!  p(+In, -Out) is det.\n%\n%   Maps.\np(a, b).\np(c).\n")
    tracker = learner_of("prolog", tmp_path)
    tracker.read_entry("[a].")
    assert hint(tracker, "prolog", "p(1") == "p(«c»)  p(+In, -Out)"
    assert ask(tracker, "prolog", "doc", "p¦").endswith("p(+In, -Out)\nMaps.")


def test_what_the_repl_says_gives_types_and_members():
    tracker = learner_of("ocaml")
    tracker.read_output(
        "# val sum :\r\n  ?from:int -> by:(int -> int) ->\r\n  'a list -> int = <fun>\r\n"
        "module Set :\r\n  sig\r\n    type t\r\n    val union : t -> t -> t\r\n  end\r\n# "
    )
    assert (
        hint(tracker, "ocaml", "sum x") == "sum : ?from:int -> by:(int -> int) -> «'a list» -> int"
    )
    assert ask(tracker, "ocaml", "doc", "sum¦").endswith("Adds up.")
    assert hint(tracker, "ocaml", "Set.union (f a) ") == "union : t -> «t» -> t"


def test_own_names_come_before_the_librarys_and_a_package_has_only_its_members():
    tracker = learner_of("common-lisp")
    for name in (
        Symbol("cl", "", "use"),
        Symbol("cl", "first", "function"),
        Symbol("ext", "fx", "macro"),
    ):
        tracker.table.library.add(name)
    assert offered(tracker, "common-lisp", "(f") == "frob first"
    assert offered(tracker, "common-lisp", "(ext:f") == "fx"


def test_records_survive_a_banner_and_their_own_separators():
    names = [Symbol("a", "b", "c", "d\ne", "f\x1fg\x1eh")]
    parsed = list(symbol.parse("Welcome!\n" + symbol.format_records(names)))
    assert parsed == [names[0]._replace(doc="f g h")]


PIECES = """( ) [ ] { } " ' ; . , : :- = ;; # $ -> | \\ \n a M defun define defn defstruct require
load define-record-type ns let module struct sig end type val open proc namespace eval source assert
defclass defpackage in-package use-modules defprotocol dynamic consult set use and"""


@given(st.sampled_from(list(ENTERED)), st.lists(st.sampled_from(PIECES.split(" "))), st.data())
def test_any_text_can_be_learnt_and_asked_about(language, pieces, data):
    tracker, text = learner_of(language, os.devnull), data.draw(st.sampled_from(" ␣")).join(pieces)
    text = text.replace("␣", "")
    tracker.read_entry(text)
    tracker.read_output(text)
    point = data.draw(st.integers(0, len(text)))
    marked = f"{text[:point]}¦{text[point:]}"
    matches = ask(tracker, language, "matches", marked)
    assert matches is None or 0 <= matches.start <= point
    assert len(ask(tracker, language, "hint", marked) or "abc") == 3
    assert ask(tracker, language, "doc", marked) != ""


def test_lines_of_a_body_have_no_signature():
    assert hint(learner_of("common-lisp"), "common-lisp", "(frob (with-tea (c)\n  1") == ""


def test_files_on_the_command_line_and_in_the_library_are_read(tmp_path):
    for name in "zebra", "zoo":
        (tmp_path / f"{name}.pl").write_text(f"{name}.")
    tracker = learner_of("prolog", tmp_path)
    tracker.table.library.add(Symbol("file", "far", "file", "", str(tmp_path / "zoo.pl")))
    tracker.read_arguments(["-q", "zebra.pl"])
    tracker.read_entry("use_module(library(far)).")
    assert offered(tracker, "prolog", "z") == "zebra zoo"
