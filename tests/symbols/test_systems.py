"""The names of ASDF systems, and of libraries that a real REPL finds by itself."""

import pytest

from rlwrapy.symbols.tracker import SymbolTracker
from tests.support.terminal import needs, repl
from tests.symbols.test_table import hint, offered

SHOP = {
    "shop.asd": """(asdf:defsystem #:shop :pathname #p"src/" :depends-on ((:version "till" "1"))
        :components ((:file "package") (:static-file "unused")
                     #+sbcl (:module inner :components ((:file "Main")))))""",
    "src/package.lisp": "(defpackage :shop (:export #:checkout #:computed))",
    "src/unused.lisp": "(defun checkers ())",
    "src/inner/Main.lisp": "(in-package :shop) (defun checkout (basket)) (defun cheat ())",
    "till.asd": '(defsystem "till" :class :package-inferred-system :depends-on ("till/all" :shop))',
    "all.lisp": "(uiop:define-package :till/all (:nicknames :till) (:use-reexport :till/cash))",
    "cash.lisp": "(defpackage :till/cash (:export :pay)) (in-package :till/cash) (defun pay (sum))",
}


@pytest.fixture
def tracker(home, monkeypatch):
    monkeypatch.setenv("HOME", str(home.path))
    monkeypatch.setenv("XDG_DATA_DIRS", str(home.path / "share"))
    monkeypatch.setenv("CL_SOURCE_REGISTRY", f"{home.path}/listed//")
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    return SymbolTracker("common-lisp", lambda: str(home.path))


@pytest.mark.parametrize(
    ("folder", "entry"),
    [
        (".", "(asdf:load-system :shop)"),
        ("common-lisp/shop", '(require "shop")'),
        ("quicklisp/local-projects/a/b", "(ql:quickload '(:shop) :silent t)"),
        ("quicklisp/dists/quicklisp/software/shop-1", '(ql:quickload (list "shop"))'),
        ("share/common-lisp/source/shop", "(asdf:oos 'asdf:load-op 'shop)"),
        ("listed/shop", "(asdf:load-systems :shop)"),
        ("far", '(push #p"far/" asdf:*central-registry*) (asdf:make :shop)'),
        ("far", '(asdf:load-asd "~/far/shop.asd") (asdf:load-system :shop)'),
    ],
)
def test_system_and_its_dependencies_are_read(home, tracker, folder, entry):
    for name, text in SHOP.items():
        home.write(f"{folder}/{name}", text)
    tracker.read_arguments(["--eval", entry])
    tracker.read_systems()
    assert offered(tracker, "common-lisp", "(shop:c") == "checkout computed"
    assert offered(tracker, "common-lisp", "(che") == tracker.missed_system == ""
    assert hint(tracker, "common-lisp", "(shop:checkout ") == "(checkout «basket»)"
    assert hint(tracker, "common-lisp", "(till:pay ") == "(pay «sum»)"


def test_module_of_the_lisp_itself_is_not_missed(tracker):
    tracker.read_entry("(require :sb-posix) (ql:quickload :absent)")
    tracker.read_systems()
    assert tracker.missed_system == "absent"


def test_user_is_told_once_about_live(home):
    advice = "rlwrapy: no source found for absent; if it did load, --live knows its names"
    t = home.wrap("-C", "sbcl", "--no-suggest", *repl()).enter("(ql:quickload :absent)")
    t.ends_with(advice, ">").enter("(ql:quickload :other)").enter("1").got(
        "(ql:quickload :absent)", "(ql:quickload :other)", "1"
    )
    assert t.idle().output.count(b"--live") == 1


@pytest.mark.parametrize(
    ("command", "prompt", "entry", "typed", "signature"),
    [
        pytest.param(*case, marks=needs(case[0].split()[0]), id=case[0])
        for case in [
            ("guile -q", ">", ",use (ice-9 q)", "(enq! ", "(enq! q obj)"),
            ("swipl -q", "?-", "use_module(library(dcg/basics)).", "xdigits(", "xdigits(-"),
        ]
    ],
)
def test_library_in_a_subfolder_is_followed(home, command, prompt, entry, typed, signature):
    t = home.wrap(*command.split(), prompt=prompt).enter(entry)
    t.until(lambda: t.output.count(prompt.encode() + b" ") > 1).idle().type(typed).sees(signature)
