"""This module scores columns and the aliases of result columns."""

import re
from functools import cached_property
from itertools import pairwise

from . import functions, vocabulary
from .joins import links
from .match import Match
from .scope import Scope, Tokens, result_alias
from .table_scoring import TableScorer
from .tokens import CURSOR, Place, SqlToken, flattened, split
from .usage import Usage
from .weights import A_LITTLE, DECISIVELY, MUCH, SLIGHTLY, SOMEWHAT

_KEY = re.compile(r"(?:^|_|[a-z](?=I))(?i:id|key)$|(?i:_code)$")
# These find, in a column's name and type, that it holds a date, a number or text.
_DATE = re.compile(r"date|time|_at\b")
_NUMBER = re.compile(r"int|real|floa|doub|dec|num")
_TEXT = re.compile(r"char|text|clob")
# These functions take a number, and the next take text.
_OF_NUMBERS = ("abs", "avg", "round", "sum", "total")
_OF_TEXT = ("instr", "length", "lower", "replace", "substr", "trim", "upper")
_NOT_OF_KEYS = (*_OF_NUMBERS, *_OF_TEXT, *vocabulary.DATE_FUNCTIONS, "max", "min")


class ColumnScorer:
    """A column scorer rates a column by its clause, its type and the tables that have it."""

    def __init__(self, place: Place, scope: Scope, usage: Usage, tables: TableScorer) -> None:
        self._place = place
        self._scope = scope
        self._usage = usage
        self._tables = tables
        self._compared = compared_column(place)

    def of(self, match: Match) -> float:
        """Return the score of a column.

        One that the statement already uses is likelier, except for a key, which a join uses once.
        """
        name = match.name
        lacks_from = self._scope.lacks_from
        is_key = _is_key(match.text)
        weight = self._as_argument(match, is_key) * self._as_operand(name) * self._in_clause(name)
        if is_key:
            weight *= self._as_key
        if name in self._usage.words and (lacks_from or not is_key):
            weight *= A_LITTLE
        return weight * self._before_from(name) if lacks_from else weight

    def of_result(self, match: Match) -> float:
        """Score the alias of a result column, which is likeliest in GROUP BY and ORDER BY."""
        clause = self._scope.clause
        is_refused = clause in ("where", "group") and match.name in self._aggregates
        if is_refused or match.name in self._listed:
            return 1 / MUCH
        return DECISIVELY if clause in ("group", "order") else SOMEWHAT * SOMEWHAT

    def is_from_common_table(self, name: str) -> bool:
        """Return True if a common table has this column, and the clause does not list it yet."""
        return name in self._common_columns and name not in self._listed

    def _as_argument(self, match: Match, is_key: bool) -> float:
        """Score a column by whether the function around the cursor takes values of its type."""
        caller = self._place.caller
        if caller == "count":
            return SOMEWHAT if is_key else 1
        if caller not in _NOT_OF_KEYS:
            return 1
        if is_key or (caller in _OF_TEXT and _NUMBER.search(match.kind)):
            return 1 / MUCH
        is_date = _DATE.search(f"{match.name} {match.kind}")
        if caller in _OF_NUMBERS and (is_date or _TEXT.search(match.kind)):
            return 1 / MUCH
        return MUCH if is_date and caller in vocabulary.DATE_FUNCTIONS else 1

    def _as_operand(self, name: str) -> float:
        """Score a column by the one that it is compared with: its foreign key, or its namesake."""
        other = self._compared
        if other is None:
            return 1
        if name in self._linked:
            return MUCH * SOMEWHAT
        if name == other.name.lower():
            return MUCH if other.qualifiers != self._place.qualifiers else 1 / MUCH
        return 1

    @cached_property
    def _as_key(self) -> float:
        """The factor for a key. Joins compare keys, and filters and orderings seldom use them."""
        scope = self._scope
        if scope.is_in_join or (self._compared and _is_key(self._compared.name)):
            return MUCH
        return 1 if scope.clause == "select" else 1 / SLIGHTLY

    def _in_clause(self, name: str) -> float:
        """Score a column by whether the query selects it, and whether the clause has it already."""
        clause = self._scope.clause
        if name in self._listed:
            return 1 / DECISIVELY
        if clause in ("group", "order") and name in self._plain_results:
            return MUCH * SOMEWHAT
        return 1

    def _before_from(self, name: str) -> float:
        """Score a column by how likely the query is to read a table that has it."""
        neighbours = self._neighbours
        weight = SOMEWHAT if neighbours.get(name) else 1
        if name in self._unread_columns:
            return weight * MUCH
        if name in self._columns_read_elsewhere:
            return weight * SOMEWHAT
        has_clues = neighbours or self._columns_read_elsewhere
        is_unrelated = has_clues and name not in neighbours and name not in self._usage.words
        return weight / MUCH if is_unrelated else weight

    @cached_property
    def _neighbours(self) -> dict[str, bool]:
        return self._tables.neighbours("".join(self._place.qualifiers[-1:]).lower())

    @cached_property
    def _linked(self) -> set[str]:
        """The columns that a foreign key pairs with the column on the other side of `=`."""
        other = self._compared
        if other is None:
            return set()
        sources = [*self._scope.sources, *self._scope.outer]
        own, theirs = (
            [s for s in sources if not names or s.name.lower() == names[-1].lower()]
            for names in (self._place.qualifiers, other.qualifiers)
        )
        pairs = (pair for a in own for b in theirs for link in links(a, b) for pair in link)
        return {a.lower() for a, b in pairs if b.lower() == other.name.lower()}

    @cached_property
    def _listed(self) -> set[str]:
        """The names that the SELECT, GROUP BY or ORDER BY already lists as whole items.

        The set is empty unless the word at the cursor starts an item too.
        """
        scope = self._scope
        items: list[Tokens]
        if scope.clause == "select" and any(result[0].kind == CURSOR for result in scope.results):
            items = [result for result in scope.results if len(result) == 1]
        elif scope.clause in ("group", "order") and not self._place.caller:
            items = list(filter(None, split(scope.clause_so_far[1:], ",")[:-1]))
        else:
            return set()
        return {i[0].name.lower() for i in items if i[0].qualifiers == self._place.qualifiers}

    @cached_property
    def _plain_results(self) -> set[str]:
        """The names in the result columns that call no aggregate function."""
        plain = (result for result in self._scope.results if not _is_aggregate(result))
        return {token.name.lower() for result in plain for token in flattened(result)}

    @cached_property
    def _aggregates(self) -> set[str]:
        """The aliases of the result columns that call an aggregate function."""
        return {result_alias(r).lower() for r in self._scope.results if _is_aggregate(r)}

    @cached_property
    def _common_columns(self) -> set[str]:
        return self._tables.columns_of(self._scope.common_tables)

    @cached_property
    def _unread_columns(self) -> set[str]:
        """The columns of the common tables that nothing reads yet."""
        tables = self._tables
        return tables.columns_of(filter(tables.is_unread, self._scope.common_tables))

    @cached_property
    def _columns_read_elsewhere(self) -> set[str]:
        return self._tables.columns_of(self._usage.tables)


def compared_column(place: Place) -> SqlToken | None:
    """Return the name on the other side of an `=` that is just before the cursor, or None."""
    *_, left, sign = (None, None, *place.before[-2:])
    return left if sign and sign.key == "=" and left and left.is_name else None


def _is_key(name: str) -> bool:
    """Return True if a column's name looks like that of a key, such as `id` or `customer_id`."""
    return bool(_KEY.search(name.strip('"`[]')))


def _is_aggregate(result: Tokens) -> bool:
    """Return True if the result column calls an aggregate function."""
    return any(
        after.inside and (token.key in functions.AGGREGATE or token.key in ("min", "max"))
        for token, after in pairwise(flattened(result))
    )
