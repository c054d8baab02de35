"""Common Lisp, Scheme and Clojure."""

import re
from typing import ClassVar

from ..expressions import Expression, expressions
from ..language import Language, OpenBlock, ScanContext, ScanState, Token, TokenKind, quoted
from ..source import Source

_STRING = quoted('"', escapes=True)
_BLOCK_COMMENT = quoted("|#", kind=TokenKind.COMMENT, nests=r"#\|")
_OWED = "."  # the stage has one for each datum that the prefixes so far still want


def _bodies(*groups: str) -> dict[str, int]:
    """The forms of the nth group have n arguments before their body."""
    return {name: count for count, names in enumerate(groups) for name in names.split()}


class Lisp(Language):
    bodies: ClassVar[dict[str, int]]
    local_functions: tuple[str, ...] = ()  # forms whose first argument lists definitions
    with_clauses: tuple[str, ...] = ()  # forms whose further arguments are like definitions
    two_data: tuple[str, ...] = ()  # prefixes that take two

    def after(self, token: Token, state: ScanState) -> None:
        is_nested = state.frames and state.frames[0].opener is not token
        if is_nested or token.kind is TokenKind.OPEN:
            return
        if token.text in self.prefixes:
            state.stage = state.stage or _OWED
            if token.text in self.two_data:
                state.stage += _OWED
        else:
            state.stage = state.stage[1:]

    def indentation(self, source: Source, row: int) -> int | None:
        if not (frames := source.state_before(row).frames):
            return 0
        opener, column = frames[-1].opener, source.column(frames[-1].opener.end - 1)
        parts = self._parts(source, frames[-1], row)
        is_data = opener.text != "(" or source.text[opener.start - 1 : opener.start] == "'"
        if not parts or is_data or parts[0].head.kind is not TokenKind.WORD:
            return source.column(parts[0].start) if parts else column + 1
        name = parts[0].head.text.lower()
        if name not in self.bodies:
            is_loop = name.startswith(("for/", "for*/"))
            name = "for" if is_loop else re.sub(r"^.+[:/]", "", name)  # without its package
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
        tokens = source.code_between(frame.opener.end, source.start_of(row))
        return expressions(tokens, self.prefixes)

    def _has_a_body(self, source: Source, frames: list[OpenBlock], row: int) -> bool:
        """Whether the innermost form is a clause, or a local function, of one further out."""
        parts = self._parts(source, frames[-2], row) if len(frames) > 1 else []
        if len(parts) > 2 and parts[0].head.text.lower() in self.with_clauses:
            return True
        parts = self._parts(source, frames[-3], row) if len(frames) > 2 else []
        return len(parts) == 2 and parts[0].head.text.lower() in self.local_functions


class CommonLisp(Lisp):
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
    """With Guile's block comments and Racket's here-strings."""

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
