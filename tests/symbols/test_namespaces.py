"""Names across definitions and namespaces. Entries are separated by ¶."""

import pytest

from rlwrapy.languages.symbol import Symbol
from rlwrapy.symbols.index import SymbolIndex
from rlwrapy.symbols.tracker import SymbolTracker
from tests.symbols.test_table import ask, hint, offered

AREA = {
    "common-lisp": '(defun area (w h) "Its area." 1)',
    "scheme": '(define (area w h) "Its area." 1)',
    "clojure": '(defn area "Its area." [w h] 1)',
}
SHOP = "(defpackage :shop (:nicknames :s) (:export :area))"


def after(language, entries, folder="."):
    tracker = SymbolTracker(language, lambda: str(folder))
    for entry in entries.replace("AREA", AREA.get(language, "")).split("¶"):
        tracker.read_entry(entry)
    return tracker


@pytest.mark.parametrize(
    ("language", "entries", "name"),
    [
        ("common-lisp", "AREA ¶ (define-compiler-macro area (&whole f a b) f)", "area"),
        ("common-lisp", 'AREA ¶ (deftype area () "A type." t)', "area"),
        ("common-lisp", "AREA ¶ (defclass area () ()) (defvar area) (defsetf area b)", "area"),
        ("common-lisp", "AREA ¶ (defmethod area ((a tea) b) 1)", "area"),
        ("common-lisp", "AREA ¶ (defclass c () ((a :reader area)))", "area"),
        ("common-lisp", "(in-package :shop) ¶ AREA ¶ (in-package :cl-user)", "shop::area"),
        ("common-lisp", f"{SHOP} (in-package :s) ¶ AREA ¶ (in-package :cl-user)", "shop:area"),
        ("common-lisp", "AREA ¶ (in-package :shop)", "cl-user::area"),
        ("common-lisp", '(defun shop::area (w h) "Its area." 1)', "shop::area"),
        (
            "common-lisp",
            "(in-package :shop) ¶ AREA ¶ (defpackage :b (:use :shop)) (in-package :b)"
            " ¶ (defmethod area (x y))",
            "area",
        ),
        (
            "common-lisp",
            "(in-package :shop) AREA (uiop:define-package :b (:use-reexport :shop))",
            "b:area",
        ),
        (
            "common-lisp",
            "(in-package :shop) AREA (defpackage :b (:local-nicknames (:n :shop)))",
            "n:area",
        ),
        ("scheme", "AREA ¶ (define-generic area) (define-method (area (a <b>)) 1)", "area"),
        ("scheme", "AREA ¶ (defined? 'area) (define-compiler-syntax area 1)", "area"),
        ("scheme", "(define-module (shop)) ¶ AREA ¶ ,m (guile-user)", "(@@ (shop) area)"),
        ("scheme", ",module my shop ¶ AREA ¶ ,m (b) ¶ ,import (my shop)", "area"),
        ("scheme", ",in (shop) AREA ¶ (use-modules ((shop) #:prefix s:))", "s:area"),
        ("scheme", ",m (shop) ¶ AREA ¶ ,m (b) ¶ (import (only (shop) area))", "area"),
        ("clojure", "AREA ¶ (defonce area 1) (s/def ::area int?)", "area"),
        ("clojure", "(ns shop) ¶ AREA ¶ (in-ns 'user)", "shop/area"),
        ("clojure", "(in-ns 'shop) ¶ AREA ¶ (ns b (:use shop))", "area"),
        ("clojure", "(ns shop) ¶ AREA ¶ (ns b) ¶ (alias 's 'shop)", "s/area"),
        ("clojure", "AREA ¶ (ns shop)", "user/area"),
        ("clojure", '(defmulti area "Its area." :k) ¶ (defmethod area :a [w h] 1)', "area"),
        ("clojure", '(defprotocol P (area [w h] "Its area."))', "area"),
    ],
)
def test_function_has_its_signature_and_documentation(language, entries, name):
    tracker = after(language, entries)
    assert hint(tracker, language, f"({name} 1") == "(area «w» h)"
    assert ask(tracker, language, "doc", f"({name} 1¦").endswith("Its area.")


def test_new_function_replaces_the_old_one():
    tracker = after("common-lisp", "AREA ¶ (defmacro area (r))")
    assert ask(tracker, "common-lisp", "doc", "area¦") == "area: macro\n(area r)"


def test_method_leaves_the_librarys_signature():
    tracker = after("common-lisp", "(defmethod show ((a tea) s))")
    tracker.table.library.add(Symbol("", "show", "function", "(show object stream)"))
    assert hint(tracker, "common-lisp", "(show ") == "(show «object» stream)"


def test_ocaml_function_and_field_may_share_a_name():
    tracker = after("ocaml", "let area w h = 1;; ¶ type area = {area: int};;")
    assert hint(tracker, "ocaml", "area 1") == "area «w» h"
    assert offered(tracker, "ocaml", "x.ar") == "area"


@pytest.mark.parametrize(
    ("language", "entries", "text", "wanted"),
    [
        ("common-lisp", "(in-package :shop) ¶ AREA", "(ar", "area"),
        ("common-lisp", "(in-package :shop) ¶ AREA ¶ (in-package :cl-user)", "(ar", ""),
        ("common-lisp", SHOP, "(shop:", "area"),
        ("scheme", ",m (shop) ¶ AREA ¶ ,m (guile-user)", "(ar", ""),
        ("scheme", ",m (shop) ¶ AREA (define a 1) (export a)", "(@ (shop) a", "a"),
        ("scheme", ",m (shop) ¶ AREA (define a 1) (export a)", "(@@ (shop) a", "a area"),
        ("scheme", "AREA", ",a", "(none)"),
        ("ocaml", "let shown = 1;;", "#sh", "(none)"),
        ("ocaml", "let shown = 1;;", "1;; #sh", "(none)"),
        ("ocaml", "let shown = 1;;", "#trace sh", "shown"),
        ("ocaml", "let shown = 1;;", "thing#sh", "shown"),
    ],
)
def test_what_is_offered(language, entries, text, wanted):
    assert offered(after(language, entries), language, text) == wanted


def test_directive_has_no_functions_signature():
    assert hint(after("ocaml", "let show x = x;;"), "ocaml", "#show ") == ""


@pytest.mark.parametrize(
    "entries", [",l a.scm", ',load "a.scm"', ",use (a)", ",m (a)", ",re (a)", ",in (b) load a.scm"]
)
def test_comma_command_loads_a_file(tmp_path, entries):
    (tmp_path / "a.scm").write_text("(define zebra 1)")
    assert offered(after("scheme", entries, tmp_path), "scheme", "ze") == "zebra"


def test_prolog_module_gives_private_names_and_reexports(tmp_path):
    (tmp_path / "a.pl").write_text(
        ":- module(a, [zip//1]).\n:- reexport(b).\n:- dynamic zoo/1.\nzoo(Animal).\n"
        "%%\tzip(-Code)// is det.\nzip(_) --> [].\n"
    )
    (tmp_path / "b.pl").write_text(":- module(b, [zebra/0]).\nzebra.\n")
    tracker = after("prolog", "[a].", tmp_path)
    assert offered(tracker, "prolog", "z") == "zebra zip"
    assert hint(tracker, "prolog", "a:zoo(") == "zoo(«Animal»)"
    assert hint(tracker, "prolog", "zip(") == "zip(«-Code»)"


def test_library_file_that_was_loaded_before_the_library_came_is_read(tmp_path):
    (tmp_path / "far.pl").write_text("zebra.")
    tracker = after("prolog", "use_module(library(dcg/far)).")
    library = SymbolIndex(tracker.table.dialect)
    library.add(Symbol("file", "dcg/far", "file", "", str(tmp_path / "far.pl")))
    tracker.set_library(library)
    assert offered(tracker, "prolog", "z") == "zebra"


def test_prolog_module_shows_only_its_exported_arities_outside(tmp_path):
    (tmp_path / "a.pl").write_text(
        ":- module(a, [zip/1, zap/2 % zoo/0\n]).\nzip(List).\n%! zip(+A, +B)\n% Private.\n"
        "zip([], _).\nzap --> [].\nzoo.\n"
    )
    tracker = after("prolog", "[a].", tmp_path)
    assert offered(tracker, "prolog", "z") == "zap zip"
    assert hint(tracker, "prolog", "zip(") == "zip(«List»)"
    assert hint(tracker, "prolog", "zap(") == "zap(«_», _)"
    assert hint(tracker, "prolog", "a:zip(1, ") == "zip(+A, «+B»)"


@pytest.mark.parametrize(
    ("language", "typed", "wanted"),
    [
        ("prolog", "use_module(library(", "dcg/ ice-9/ lists"),
        ("prolog", "use_module(library(dcg/", "basics high_order"),
        ("prolog", "use_module([library(lists), library(dcg/h", "high_order"),
        ("prolog", "use_module(library(none/", ""),
        ("scheme", ",use (ice-9 pre", "pretty-print"),
        ("scheme", ",m (i", "ice-9"),
        ("scheme", "(use-modules (lists)\n (ice-9 ", "popen pretty-print"),
        ("scheme", "(use-modules ((ice-9 po", "popen"),
        ("scheme", "(import (only (ice-9 po", "popen"),
        ("scheme", "(define-module (a) #:use-module (ice-9 po", "popen"),
        ("scheme", "((@ (ice-9 po", "popen"),
        ("scheme", "(use-modules ((lists) #:select (dc", ""),
        ("scheme", "(list (ice-9 po", ""),
    ],
)
def test_name_of_a_library_is_completed(language, typed, wanted):
    tracker = after(language, "")
    for path in "lists dcg/basics dcg/high_order ice-9/popen ice-9/pretty-print".split():
        tracker.table.library.add(Symbol("file", path, "file"))
    assert offered(tracker, language, typed) == wanted
