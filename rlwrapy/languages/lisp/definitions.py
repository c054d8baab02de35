"""This module reads what the Lisp dialects have in common: forms, calls and lambda lists."""

import re
from collections.abc import Iterator

from ..calls import CallSite, Level, Span, levels, spaced_call
from ..definitions import DefinitionReader, forms, one_line, unquoted
from ..expressions import Expression
from ..language import TokenKind
from ..source import Source
from ..symbol import ENTER, Symbol

_PARAMETER = r"[(\[{](?:[^()\[\]{}]|[(\[{][^()\[\]{}]*[)\]}])*[)\]}]|[^\s()\[\]{}]+"
_SECTIONS = {
    **dict.fromkeys(("&optional", "#:optional", "#!optional"), "positional"),
    **dict.fromkeys(("&rest", "&body", "&", ".", "#:rest", "#!rest"), "rest"),
    **dict.fromkeys(("&key", "#:key", "#!key"), "key"),
}
_WITH_PARAMETERS = """defun defmacro defmethod defgeneric lambda destructuring-bind
    multiple-value-bind dolist dotimes"""
_WITH_BINDINGS = "let let* letrec letrec* do do* flet labels macrolet"
_MAX_DEPTH = 20


class Form:
    """A form is a Lisp expression together with the source text that it was read from."""

    def __init__(self, text: str, expression: Expression) -> None:
        self._whole = text
        self._expression = expression

    @property
    def text(self) -> str:
        return self._whole[self._expression.start : self._expression.end]

    @property
    def word(self) -> str:
        """The form's symbol without any quote before it, or "" if the form is not a symbol."""
        head = self._expression.head
        return head.text if head.kind is TokenKind.WORD else ""

    @property
    def string(self) -> str:
        """The content of the form if it is a string literal, or else ""."""
        is_string = self._expression.head.kind is TokenKind.STRING and self.text.startswith('"')
        return unquoted(self.text) if is_string else ""

    @property
    def bracket(self) -> str:
        """The form's opening bracket, or "" if it has none."""
        head = self._expression.head
        return head.text if head.kind is TokenKind.OPEN else ""

    @property
    def parts(self) -> "list[Form]":
        """The forms between this form's brackets."""
        return [Form(self._whole, each) for each in self._expression.inside]

    @property
    def first_word(self) -> str:
        """The form's symbol or, for a list, the symbol that starts it; otherwise ""."""
        return self.word or "".join(part.word for part in self.parts[:1])


def top_forms(source: Source) -> list[Form]:
    """Return the top-level forms of `source`."""
    return [Form(source.text, each) for each in forms(source)]


def signature(name: str, parameters: Form) -> str:
    """Return a signature such as `(name a b)` for a function with this parameter list.

    A lone symbol in place of the list takes all the arguments, and gives `(name . args)`.
    """
    words = [".", parameters.word] if parameters.word else [part.text for part in parameters.parts]
    return f"({one_line(' '.join([name, *words]))})"


def first_string(parts: list[Form]) -> str:
    """Return the content of the first non-empty string literal among `parts`, or ""."""
    return next(filter(None, (part.string for part in parts)), "")


class LispDefinitions(DefinitionReader):
    """This is the base of the Lisp readers. A subclass interprets each top-level form.

    A reader follows one session, and remembers which namespace its entries have switched to.
    """

    letter = r"[^\s()\[\]{}'\"`,;|@#]"
    wrappers: tuple[str, ...]  # The forms inside these, as in `progn`, count as top-level too.
    keyword_prefix = ":"

    def __init__(self) -> None:
        self._current = ""

    def facts(self, source: Source, is_file: bool) -> Iterator[Symbol]:
        return self.facts_in(top_forms(source), self._current, is_file)

    def facts_in(self, found: list[Form], namespace: str, is_local: bool) -> Iterator[Symbol]:
        """Yield the facts of top-level forms that are read in `namespace`.

        With `is_local`, a switch to another namespace lasts only to the end of these forms.
        """
        for head, parts in self._top_level(found, 0):
            if entered := self.namespace_entered(head, parts):
                namespace = self.stored_as(entered)
                if not is_local:
                    yield self.enter(entered)
            yield from self.facts_of(head, parts, namespace)

    def enter(self, namespace: str) -> Symbol:
        """Read later entries in `namespace`, and return the fact that the REPL is there."""
        self._current = self.stored_as(namespace)
        return Symbol(self._current, "", ENTER)

    def stored_as(self, namespace: str) -> str:
        """Return the name under which the members of `namespace` are stored."""
        return "" if namespace in self.first_namespace else namespace

    def _top_level(self, found: list[Form], depth: int) -> Iterator[tuple[str, list[Form]]]:
        """Yield the head and the arguments of each top-level form, looking inside wrappers too."""
        for form in found:
            # A part that starts with ^ is Clojure's metadata.
            parts = [part for part in form.parts if not part.text.startswith("^")]
            if form.text.startswith("(") and len(parts) > 1 and parts[0].word:
                head = self.reference(parts[0].word).text.lower()
                yield head, parts[1:]
                if head in self.wrappers and depth < _MAX_DEPTH:
                    yield from self._top_level(parts[1:], depth + 1)

    def namespace_entered(self, head: str, parts: list[Form]) -> str | None:
        """Return the namespace that a form such as `in-package` switches to, or else None."""
        raise NotImplementedError

    def facts_of(self, head: str, parts: list[Form], namespace: str) -> Iterator[Symbol]:
        """Yield what one top-level form defines, loads and imports.

        `head` is its first symbol, and `parts` are the forms after that. There is at least one.
        """
        raise NotImplementedError

    def is_name(self, form: Form) -> bool:
        """Return True if `form`, at the start of a list, names the function that is called."""
        return bool(form.word)

    def calls(self, source: Source, point: int) -> Iterator[CallSite]:
        found = levels(source, point)
        for depth, (opener, _, parts) in enumerate(found):
            is_code = opener is not None and source.text[opener.start] in "(#`,"
            is_call = is_code and parts and self.is_name(Form(source.text, parts[0]))
            if is_call and not _binds_names(*found[depth + 1 : depth + 3]):
                texts = [source.text[part.start : part.end] for part in parts]
                is_later = "\n" in source.text[parts[0].end : point]
                yield spaced_call(texts, parts[-1], point)._replace(is_on_later_line=is_later)

    def parameter(self, signature: str, call: CallSite) -> Span | None:
        sections = _sections(signature)
        index = len(call.arguments) - 1
        if index < len(sections["positional"]):
            return sections["positional"][index].span() if index >= 0 else None
        # Keywords alternate with their values.
        keyword = call.arguments[index - (index - len(sections["positional"])) % 2]
        for key in sections["key"]:
            if keyword.lower() == self._keyword(key[0]):
                return key.span()
        return sections["rest"][0].span() if sections["rest"] else None

    def keywords(self, signature: str) -> list[str]:
        return [self._keyword(key[0]) for key in _sections(signature)["key"]]

    def _keyword(self, parameter: str) -> str:
        """Return the keyword that passes a keyword parameter: `:size` for `(size 10)`."""
        return self.keyword_prefix + "".join(re.findall(r"[^\s(\[:#]+", parameter)[:1]).lower()


def _binds_names(parent: Level, grandparent: Level | None = None) -> bool:
    """Return True if the list that is open in `parent` binds names, and so is not a call.

    Such a list is a lambda list, or one of the bindings of a form such as `let`.
    """

    def is_in_first_list(level: Level, heads: str) -> bool:
        head = level.parts[0].head.text.lower()
        is_first = all(part.head.kind is not TokenKind.OPEN for part in level.parts[:-1])
        return is_first and (head in heads.split() or (head, len(level.parts)) == ("define", 2))

    is_in_list = parent.opener is not None and parent.opener.head.text == "("
    if is_in_list and grandparent and is_in_first_list(grandparent, _WITH_BINDINGS):
        return True
    return is_in_first_list(parent, _WITH_PARAMETERS)


def _sections(signature: str) -> dict[str, list[re.Match[str]]]:
    """Group the parameters of `signature` under "positional", "rest" and "key".

    Those in any other section, such as `&aux`, go under "".
    """
    sections: dict[str, list[re.Match[str]]] = {"positional": [], "rest": [], "key": [], "": []}
    section = "positional"
    for found in list(re.compile(_PARAMETER).finditer(signature, 1, len(signature) - 1))[1:]:
        if found[0].lower() in _SECTIONS or found[0].startswith("&"):
            section = _SECTIONS.get(found[0].lower(), "")
        else:
            sections[section].append(found)
    return sections
