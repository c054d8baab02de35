"""This module indents OCaml in the style of ocp-indent's default settings.

The tokens before a line are read from left to right, with a stack of the constructs that are still
open. The line's first word then says which of those it belongs to, and so in which column it goes.
"""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import zip_longest

from ..language import Token, TokenKind
from ..source import Source

_STEP = 2
_PHRASE = ";;"
_BRACKETS = ("(", "[", "{")
_ATTRIBUTES = ("[@@", "[@@@")  # The first belongs to a declaration, and the second stands alone.
_MODULE_BLOCKS = ("struct", "sig", "object")
# No word but its own closer ends one of these constructs.
_BLOCKS = (*_BRACKETS, *_MODULE_BLOCKS, "begin", "do", _PHRASE)
_CLOSERS = (")", "]", "}", "end", "done")
_DECLARATIONS = frozenset(
    """let type val module exception open include external class method inherit
    initializer""".split()
)
# After one of these words, a keyword such as `type` starts no declaration.
_BEFORE_MODIFIERS = ("let", "module", "class", "with", "and", "(", ":", "|")
# Each of these words continues the nearest of some constructs, and lines up with it.
_PARTNERS = {
    "in": ("let", "let ="),
    "and": ("let", "let =", "type", "type =", "declaration", "declaration ="),
    "then": ("if",),
    "else": ("then",),
    "with": ("match", "try"),
    "do": ("for", "while"),
}
_HEADINGS = ("let", "type", "declaration")  # These last from the keyword to the equals sign.
_DEFINITIONS = ("let =", "type =", "declaration =")
_BRANCHES = ("then", "else")
_INFIX_WORDS = ("mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or", "to", "downto", "as")


@dataclass
class _Construct:
    """This is a construct that is still open, with the columns that its lines go in."""

    kind: str  # This is usually the keyword or bracket that opened it.
    edge: int  # Its further keywords and its closer go here.
    body: int  # A line that starts an expression in it goes here.
    bar: int | None = None  # A line that starts with | goes here, if the construct has cases.
    # This is True if what begins on the opener's line is indented from its own column.
    is_aligned: bool = False
    start: int | None = None  # This is the column in which its current expression starts.
    base: int = 0  # The arguments and blocks of that expression are indented from here.


def indentation(source: Source, row: int) -> int:
    """Return the indentation for line `row`, which continues a phrase."""
    first, phrase = _starting_point(source, row)
    layout = _Layout(source, phrase)
    for earlier in range(first, row):
        layout.read(_tokens(source, earlier))
    words = [token.text for token in _tokens(source, row)[:2]]
    return layout.column_for("".join(words if "".join(words) in _ATTRIBUTES else words[:1]))


def _starting_point(source: Source, row: int) -> tuple[int, _Construct]:
    """Return the line from which to read up to `row`, and the construct that is open there.

    That line starts the phrase or, to save time, a declaration at the top level or in a module.
    """
    frames = source.state_before(row).frames
    for earlier in reversed(range(row)):
        state = source.state_before(earlier)
        if not state.frames:
            outer = _Construct(_PHRASE, 0, 0)
        elif state.frames[-1] in frames and state.frames[-1].opener.text in _MODULE_BLOCKS:
            edge = source.margin(state.frames[-1].opener)
            outer = _Construct(_PHRASE, edge, edge + _STEP)
        else:
            continue
        starts = tuple(" " * outer.body + word for word in ("let ", "type ", "module ", "val "))
        if source.text.startswith(starts, source.start_of(earlier)) or not state.stage:
            return earlier, outer
    return 0, _Construct(_PHRASE, 0, 0)


def _tokens(source: Source, row: int) -> list[Token]:
    """Return the code of line `row`, without the bars in an array's brackets."""
    text = source.text
    return [
        token
        for token in source.code_in(row)
        if token.text not in ("|", "||")
        or not (text.endswith("[", 0, token.start) or text.startswith("]", token.end))
    ]


def _is_infix(word: str) -> bool:
    return word in _INFIX_WORDS or word == "!=" or word.startswith(tuple("-+*/<>=@^|&$%:,"))


class _Layout:
    """A layout reads the lines of a phrase, and says in which column the next one goes."""

    def __init__(self, source: Source, outermost: _Construct) -> None:
        self._source = source
        self._open = [outermost]
        self._last = ""  # This is the last word that was read.
        self._has_operand = False  # This is True if an expression could end here.
        self._margin = 0  # This is the indentation of the last line that was read.

    def column_for(self, word: str) -> int:
        """Return the indentation for a next line that starts with `word`, which may be empty."""
        top = self._open[-1]
        if word == _PHRASE:
            return self._block().body
        if word in _CLOSERS or (word == ";" and self._block().kind in _BRACKETS):
            return self._block().edge
        if partner := self._nearest(_PARTNERS.get(word, ())):
            return partner.edge
        if word == "|" and (cases := self._cases()) and cases.bar is not None:
            return cases.bar
        if word == "[@@" and (declaration := self._nearest(_PARTNERS["and"])):
            return declaration.edge
        if self._starts_item(word) or word in _ATTRIBUTES:
            return self._block().body
        if word in ("struct", "sig") and top.kind in ("declaration", "declaration ="):
            return self._margin if self._last == "->" else top.edge
        if top.kind in _HEADINGS:
            return top.edge + _STEP if word in ("=", ":") else top.body
        if word == "if" and self._last == "else":
            return top.edge
        if top.kind == "type =" and top.start is None and word[:1].isupper():
            return top.body + _STEP  # It lines up with the constructors that follow a bar.
        if word == "," and top.kind == "(":
            return top.edge
        if top.start is None or word in ("when", "->") or self._last == "@@":
            return top.body
        if word in ("&&", "||") and top.kind == "if":
            return top.edge
        if _is_infix(word) or not self._has_operand:
            return top.start
        return top.base + _STEP if word else self._margin

    def read(self, tokens: list[Token]) -> None:
        """Read the tokens of one line."""
        if tokens:
            self._margin = self._source.margin(tokens[0])
        for token, following in zip_longest(tokens, tokens[1:]):
            word = '"' if token.kind is TokenKind.STRING else token.text
            starts_line = token is tokens[0] and self._source.column(token.start) == self._margin
            if not self._continue_construct(word, token, following, starts_line):
                self._continue_expression(word, token, following, starts_line)
            self._last = word

    # Finding an open construct

    def _block(self) -> _Construct:
        """Return the innermost pair of brackets or block, or else the phrase itself."""
        return next(each for each in reversed(self._open) if each.kind in _BLOCKS)

    def _nearest(self, kinds: Collection[str]) -> _Construct | None:
        """Return the innermost construct of these kinds in the current block, or None."""
        if not kinds:
            return None
        found = next(each for each in reversed(self._open) if each.kind in (*kinds, *_BLOCKS))
        return found if found.kind in kinds else None

    def _cases(self) -> _Construct | None:
        """Return the construct whose cases a bar would separate, or None."""
        return self._nearest(("cases", "type =", "[", "("))

    def _starts_item(self, word: str) -> bool:
        """Return True if `word` starts a module's next declaration, and so ends the last one."""
        is_in_heading = self._open[-1].kind in _HEADINGS
        can_follow = self._has_operand or is_in_heading or word != "let"
        return word in _DECLARATIONS and can_follow and self._last not in _BEFORE_MODIFIERS

    def _is_annotation(self, colon: Token) -> bool:
        """Return True if `colon` comes before the type of a `let`, and not after a label."""
        return self._open[-1].kind == "let" and self._source.text[colon.start - 1].isspace()

    def _return_to(self, construct: _Construct) -> None:
        """Close everything inside `construct`."""
        while self._open[-1] is not construct:
            self._open.pop()

    def _push(self, construct: _Construct) -> None:
        self._open.append(construct)
        self._has_operand = False

    def _replace(self, old: _Construct, new: _Construct) -> None:
        """Close `old` with everything inside it, and open `new` in its place."""
        self._return_to(old)
        self._open.pop()
        self._push(new)

    def _start_again(self, construct: _Construct) -> None:
        """Close everything inside `construct`, and expect a new expression in it."""
        self._return_to(construct)
        construct.start = None
        self._has_operand = False

    # Reading one word

    def _continue_construct(
        self, word: str, token: Token, following: Token | None, starts_line: bool
    ) -> bool:
        """Read `word` if it closes or divides an open construct, and return whether it does."""
        top = self._open[-1]
        if word in _CLOSERS:
            self._return_to(self._block())
            if len(self._open) > 1:
                self._open.pop()
            self._has_operand = True
        elif partner := self._nearest(_PARTNERS.get(word, ())):
            self._continue_with(word, partner, self._margin if starts_line else partner.edge)
        elif word == _PHRASE or (word, top.kind) in (("with", "{"), (",", "(")):
            self._start_again(self._block())
        elif word == ";":
            ended = (*_BRANCHES, "assignment")
            self._start_again(next(each for each in reversed(self._open) if each.kind not in ended))
        elif word == "|" and (cases := self._cases()) and cases.bar is not None:
            if self._last == "with" and not starts_line:
                cases.bar = self._source.column(token.start)
            self._start_again(cases)
            edge = self._margin if starts_line else cases.bar
            self._push(_Construct("pattern", edge, edge + _STEP))
        elif word == "->" and top.kind in ("pattern", "fun"):
            has_body_on_line = following is not None and top.edge == self._margin
            body = top.edge + _STEP if has_body_on_line else top.body
            self._replace(top, _Construct("->", top.edge, body))
        elif word == "=" and top.kind in (*_HEADINGS, "type ="):  # A re-exported type has two.
            definition = _Construct(top.kind.removesuffix(" =") + " =", top.edge, top.edge + _STEP)
            if definition.kind == "type =":
                definition.bar = self._source.column(token.start) if following else definition.body
            self._replace(top, definition)
        elif word == ":" and (top.kind == "declaration" or self._is_annotation(token)):
            top.body = top.edge + _STEP
        elif word in ("<-", ":=") or (word in ("=", ":") and top.kind == "{"):
            self._push(_Construct("assignment", top.base, top.base + _STEP))
        else:
            return False
        return True

    def _continue_with(self, word: str, partner: _Construct, edge: int) -> None:
        """Read a keyword such as `else`, which starts the next part of the construct `partner`."""
        if word == "and":
            heading = partner.kind.removesuffix(" =")
            self._replace(partner, _Construct(heading, edge, edge + 2 * _STEP))
        elif word == "in":
            self._replace(partner, _Construct(word, partner.edge, partner.edge))
        elif word == "with":
            self._replace(partner, _Construct("cases", edge, edge + _STEP, bar=edge))
        else:
            self._replace(partner, _Construct(word, edge, edge + _STEP))

    def _continue_expression(
        self, word: str, token: Token, following: Token | None, starts_line: bool
    ) -> None:
        """Read an operand, an operator, or a word that opens a construct."""
        if self._starts_item(word):
            self._start_again(self._block())
        elif self._open[-1].kind == "cases":  # The first case has no bar.
            edge = self._open[-1].edge
            self._push(_Construct("pattern", edge, edge + _STEP))
        top = self._open[-1]
        is_first = top.start is None
        if is_first:
            top.start = self._source.column(token.start)
            top.base = top.start if top.is_aligned else top.body
        if starts_line and (_is_infix(word) or not self._has_operand):
            top.base = self._margin
        if token.kind is TokenKind.OPEN or word in (*_MODULE_BLOCKS, "begin"):
            self._push(self._new_block(token, following, starts_line, is_first))
        elif construct := self._new_construct(word, starts_line, is_first):
            self._push(construct)
        else:
            is_label = word == ":" and not self._source.text[token.start - 1].isspace()
            self._has_operand = is_label or not _is_infix(word)
            if is_first and top.kind == "->" and top.body > top.edge:
                top.base = self._source.column(token.start)

    def _new_block(
        self, opener: Token, following: Token | None, starts_line: bool, is_first: bool
    ) -> _Construct:
        """Return the construct that a bracket or a word such as `begin` opens."""
        top = self._open[-1]
        word = opener.text
        is_bracket = word in _BRACKETS
        holds_lines = following is None or following.text in ("fun", "function", "struct", "match")
        if is_bracket and following and (starts_line or not holds_lines):
            edge = self._source.column(opener.start)
            body = self._source.column(following.start)
            return _Construct(word, edge, body, bar=edge, is_aligned=True)
        belongs_to_keyword = is_first and top.kind in (*_DEFINITIONS, *_BRANCHES, "assignment")
        if starts_line:
            edge = self._margin
        elif word in _MODULE_BLOCKS and top.kind == "(" and top.is_aligned:  # As in (A : sig
            edge = min(top.body, self._margin + _STEP)
        elif word in _MODULE_BLOCKS or (belongs_to_keyword and not (is_bracket and following)):
            edge = top.edge
        else:
            is_argument = word == "(" and self._has_operand
            edge = min(top.base + (_STEP if is_argument else 0), self._margin + _STEP)
        return _Construct(word, edge, edge + _STEP, bar=edge + _STEP)

    def _new_construct(self, word: str, starts_line: bool, is_first: bool) -> _Construct | None:
        """Return the construct that the keyword `word` opens, or None if it opens none."""
        top = self._open[-1]
        edge = self._margin if starts_line else top.base
        if word == "let" or (word in _DECLARATIONS and self._last not in _BEFORE_MODIFIERS):
            kind = word if word in _HEADINGS else "declaration"
            return _Construct(kind, edge, edge + 2 * _STEP)
        if word == "if" and self._last == "else" and not starts_line:
            edge = top.edge
        if word in ("if", "match", "try", "for", "while"):
            return _Construct(word, edge, edge + _STEP)
        if word == "function":
            return _Construct("cases", edge, edge + _STEP, bar=edge)
        if word == "fun":
            # A function's body is not indented if it is simply the rest of a definition.
            is_indented = is_first and (top.is_aligned or (starts_line and top.kind != "let ="))
            return _Construct(word, edge, edge + (_STEP if is_indented else 0))
        return None
