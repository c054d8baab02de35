"""This module scans and indents Common Lisp, Scheme and Clojure."""

import re
from typing import ClassVar

from ..expressions import Expression, expressions
from ..language import Language, OpenBlock, ScanContext, ScanState, Token, TokenKind, quoted
from ..source import Source

_STRING = quoted('"', escapes=True)
_BLOCK_COMMENT = quoted("|#", kind=TokenKind.COMMENT, nests=r"#\|")
# The stage holds one of these for each datum that the prefixes read so far still need.
_PENDING_DATUM = "."


def _bodies(*groups: str) -> dict[str, int]:
    """Map the name of each form to the number of arguments that come before its body.

    Each group is a string of names, and its index among `groups` is that number.
    """
    return {name: count for count, names in enumerate(groups) for name in names.split()}


class Lisp(Language):
    """This is the base of the Lisp dialects, in which an entry is finished when its forms are."""

    bodies: ClassVar[dict[str, int]]  # This gives the number of arguments before each form's body.
    # The first argument of these forms is a list of function definitions.
    local_functions: tuple[str, ...] = ()
    # The arguments of these forms, after the first, are indented like definitions.
    with_clauses: tuple[str, ...] = ()
    two_data: tuple[str, ...] = ()  # These prefixes apply to the next two data, not just one.

    def after(self, token: Token, state: ScanState) -> None:
        is_nested = state.frames and state.frames[0].opener is not token
        if is_nested or token.kind is TokenKind.OPEN:
            return
        if token.text in self.prefixes:
            state.stage = state.stage or _PENDING_DATUM
            if token.text in self.two_data:
                state.stage += _PENDING_DATUM
        else:
            state.stage = state.stage[1:]

    def indentation(self, source: Source, row: int) -> int | None:
        if not (frames := source.state_before(row).frames):
            return 0
        opener = frames[-1].opener
        column = source.column(frames[-1].opener.end - 1)
        parts = self._parts(source, frames[-1], row)
        is_data = opener.text != "(" or source.text[opener.start - 1 : opener.start] == "'"
        if not parts or is_data or parts[0].head.kind is not TokenKind.WORD:
            return source.column(parts[0].start) if parts else column + 1
        name = parts[0].head.text.lower()
        if name not in self.bodies:
            is_loop = name.startswith(("for/", "for*/"))
            # Racket's loops are all indented like `for`. Any other name loses its package prefix.
            name = "for" if is_loop else re.sub(r"^.+[:/]", "", name)
        if name in self.bodies:
            return column + (2 if len(parts) > self.bodies[name] else 4)
        is_definition = name.startswith(("def", "with-", "do-", "call-with-"))
        if is_definition or self._has_a_body(source, frames, row):
            return column + 2
        first_row = source.row_of(opener.start)
        has_argument = len(parts) > 1 and source.row_of(parts[1].start) == first_row
        is_call = not re.match(r"[:&]|\d+$", parts[0].head.text)
        return source.column(parts[1].start) if has_argument and is_call else column + 1

    def _parts(self, source: Source, frame: OpenBlock, row: int) -> list[Expression]:
        """Return the expressions inside the open block `frame` that come before line `row`."""
        tokens = source.code_between(frame.opener.end, source.start_of(row))
        return expressions(tokens, self.prefixes)

    def _has_a_body(self, source: Source, frames: list[OpenBlock], row: int) -> bool:
        """Return True if the innermost form is a clause or a local function of an outer form."""
        parts = self._parts(source, frames[-2], row) if len(frames) > 1 else []
        if len(parts) > 2 and parts[0].head.text.lower() in self.with_clauses:
            return True
        parts = self._parts(source, frames[-3], row) if len(frames) > 2 else []
        return len(parts) == 2 and parts[0].head.text.lower() in self.local_functions


class CommonLisp(Lisp):
    """This is the syntax of Common Lisp."""

    code = r"""(?x)
        (?P<comment> ;.* ) | (?P<string> \#\\.[^\s()'"`,;]* )
        | (?P<open> \#\| | ["|] | (?:\#\d*[acsACS]?)?\( ) | (?P<close> \) )
        | (?P<word> ['`] | ,[@.]? | \#['.+-] | (?:\\.|[^\s()'"`,;|])+ )
    """
    quotes: ClassVar = {'"': _STRING, "|": quoted("|", escapes=True), "#|": _BLOCK_COMMENT}
    prefixes = ("'", "`", ",", ",@", ",.", "#'", "#.", "#+", "#-")
    two_data = ("#+", "#-")
    local_functions = ("flet", "labels", "macrolet")
    with_clauses = ("handler-case", "restart-case")
    bodies: ClassVar = _bodies(
        "progn locally tagbody ignore-errors time",
        """let let* lambda when unless flet labels macrolet symbol-macrolet block catch case ccase
        ecase typecase ctypecase etypecase dolist dotimes eval-when handler-bind handler-case
        restart-bind restart-case unwind-protect prog1 prog prog* multiple-value-prog1
        print-unreadable-object pprint-logical-block""",
        "do do* prog2 progv multiple-value-bind destructuring-bind",
    )


class Scheme(Lisp):
    """This is the syntax of Scheme, with Guile's block comments and Racket's here-strings."""

    code = r"""(?x)
        (?P<comment> ;.* )
        | (?P<string> \#\\.[^\s()\[\]'"`,;]* | \|[^|]*\| | \#\{(?:(?!\#\{).)*?\}\# )
        | (?P<open> \#\| | \#!(?![\w:]) | \#<<.+ | " | (?:\#\w*)?[(\[] | \{ ) | (?P<close> [)\]}] )
        | (?P<word> \#?(?:['`]|,@?) | \#; | [^\s()\[\]{}'"`,;]+ )
    """
    quotes: ClassVar = {
        '"': _STRING,
        "#|": _BLOCK_COMMENT,
        "#!": quoted("!#", kind=TokenKind.COMMENT),
    }
    prefixes = ("'", "`", ",", ",@", "#'", "#`", "#,", "#,@", "#;")
    bodies: ClassVar = _bodies(
        "begin delay case-lambda match-lambda dynamic-wind call/cc",
        """lambda lambda* λ let let* letrec letrec* let-values let*-values let-syntax letrec-syntax
        fluid-let parameterize when unless case match syntax-rules guard catch library module
        struct for for* match* match-let match-let* and-let* eval-when""",
        "do receive syntax-case for/fold",
    )

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        if opener.startswith("#<<"):
            return ScanContext(f"^(?P<end>{re.escape(opener[3:])})$", kind=TokenKind.STRING)
        return super().context_after(opener, state)


class Clojure(Lisp):
    """This is the syntax of Clojure."""

    code = r"""(?x)
        (?P<comment> ;.* | \#!.* ) | (?P<string> \\.[^\s,()\[\]{}";\\]* )
        | (?P<open> \#?" | \#?[({] | \[ ) | (?P<close> [)\]}] )
        | (?P<word> ['`@^] | ~@? | \#['_] | \#\?@? | [^\s,()\[\]{}";@^`~\\]+ )
    """
    quotes: ClassVar = {'"': _STRING, '#"': _STRING}
    prefixes = ("'", "`", "@", "^", "~", "~@", "#'", "#_", "#?", "#?@")
    two_data = ("^",)
    local_functions = ("letfn",)
    bodies: ClassVar = _bodies(
        "do try finally cond comment future delay dosync time",
        """fn let letfn loop binding if if-not if-let if-some when when-not when-let when-some
        when-first while for doseq dotimes doto case cond-> cond->> ns locking testing reify
        extend-type extend-protocol""",
        "catch condp proxy as->",
    )
