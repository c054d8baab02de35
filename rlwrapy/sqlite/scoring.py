"""This module scores how likely each match is to be the one that the user means.

An ordinary column that is in scope scores 1, and a likelier match scores more.
"""

import math
import re
from collections.abc import Mapping
from functools import cached_property

from .catalog import Catalog, Item
from .joins import are_related
from .match import Match, Role
from .scope import Scope
from .tokens import CURSOR, SqlToken, flattened, place_of_cursor

# `_COMMONNESS` weighs SQLite's own words, from the rarest to the commonest. A word that is not
# listed there has the weight `_RARE`.
_RARE = 0.1
_COMMONNESS = {
    word: weight
    for weight, words in {
        0.3: """abs coalesce date datetime else except exists false group_concat ifnull in instr
            intersect is julianday lag lead length lower nullif or outer rank replace right
            row_number substr table text time trim true union upper""",
        0.6: """all and between case cast create delete end inner insert integer like not null
            over partition strftime then update values when""",
        1.5: """as asc avg by desc distinct from group having join left limit max min on order
            round set sum where with""",
        4: "count select",
    }.items()
    for word in words.split()
}
_COMPARING = ("between", "glob", "in", "is", "like", "match", "regexp")
_COMPARISONS = (*_COMPARING, "=", "==", "!=", "<>", "<", "<=", ">", ">=")
_CONDITION_STARTS = ("where", "on", "having", "when", "and", "or", "not")
# These functions take a quantity or a date, and so are seldom given a key column.
_OF_QUANTITIES = ("avg", "date", "julianday", "max", "min", "round", "strftime", "sum", "total")
_KEY = r"(?:^|_|[a-z](?=I))(?i:id|key)$|(?i:_code)$"
# A score is multiplied by these factors to raise it, and divided by them to lower it.
_MUCH = 4
_SOMEWHAT = 1.5


class Scorer:
    """A scorer rates matches by how well they suit the statement and the user's history.

    `habits` says how often the user has written each word, in lower case.
    """

    def __init__(
        self,
        statement: tuple[SqlToken, ...],
        scope: Scope,
        catalog: Catalog,
        habits: Mapping[str, int],
    ) -> None:
        self._scope = scope
        self._catalog = catalog
        self._habits = habits
        self._place = place_of_cursor(statement)
        self._tokens = list(flattened(statement))
        self._qualifiers = {q.lower() for token in self._tokens for q in token.qualifiers[-1:]}
        self._in_results = {
            token.name.lower()
            for result in scope.results
            for token in flattened(result)
            if token.is_name
        }
        *_, left, sign = (None, None, *self._place.before)
        # This is the column that the word at the cursor is being compared with, if any.
        self._other_side = left if sign and sign.key == "=" and left and left.is_name else None

    def of(self, match: Match) -> float:
        """Return the score of `match`. The higher it is, the likelier the match is."""
        weigh = {
            Role.COLUMN: self._of_column,
            Role.RESULT: self._of_result,
            Role.QUALIFIER: self._of_qualifier,
            Role.TABLE: self._of_table,
            Role.BUILT_IN: self._of_built_in,
        }.get(match.role)
        if match.role is Role.CONDITION:
            return math.inf
        weight = weigh(match) if weigh else 1 / _SOMEWHAT
        uses = self._habits.get(match.name, 0)
        # Every history is full of keywords and functions, so their use counts for less.
        return weight * (1 + math.log1p(uses) / (_MUCH if match.role is Role.BUILT_IN else 1))

    def _of_column(self, match: Match) -> float:
        """Score a column by whether it is a key, and by where the statement already uses it."""
        scope = self._scope
        name = match.name
        weight = 1.0
        if self._other_side and self._other_side.name.lower() == name:
            weight *= _MUCH
        if _is_key(match) and scope.is_in_join:
            weight *= _MUCH
        elif _is_key(match):
            weight /= _MUCH if self._place.caller in _OF_QUANTITIES else 1.1
        if scope.clause == "select" and name in self._listed:
            weight /= _MUCH
        elif name in self._in_results:
            weight *= _MUCH if scope.clause in ("group", "order") else _SOMEWHAT
        if scope.lacks_from and name in self._neighbouring_columns:
            weight *= _SOMEWHAT
        if scope.lacks_from and name in self._common_columns:
            weight *= _MUCH
        return weight

    def _of_result(self, match: Match) -> float:
        """Score the alias of a result column, which is likeliest in GROUP BY and ORDER BY."""
        return _MUCH * _SOMEWHAT if self._scope.clause in ("group", "order") else _SOMEWHAT

    def _of_qualifier(self, match: Match) -> float:
        """Score a table or an alias as a qualifier, highly if the statement seems to use them.

        People tend to qualify either all their columns or none.
        """
        scope = self._scope
        if scope.lacks_from:
            is_habit = any(map(self._catalog.relation, self._qualifiers))
        else:
            is_habit = bool(self._qualifiers) or scope.is_in_join or match.kind == "alias"
        if not is_habit:
            return 1 / _SOMEWHAT
        weight = _MUCH * _MUCH * _SOMEWHAT
        if self._other_side and match.name in map(str.lower, self._other_side.qualifiers):
            return weight / _SOMEWHAT
        return weight * (1.1 if match.name in self._qualifiers else 1)

    def _of_table(self, match: Match) -> float:
        """Score a table, favouring one that is related to the query's tables or has its columns."""
        scope = self._scope
        item = self._catalog.relation(match.name)
        if match.name in scope.common_tables:
            return _MUCH * _MUCH
        if item is None:
            return 1
        others = [source.item for source in scope.sources if source.item]
        if item in others:
            return 1 / _MUCH
        weight: float = _MUCH if match.name in self._qualifiers else 1
        if any(are_related(item, other) for other in others):
            weight *= _MUCH * _MUCH if not self._unresolved_names else _MUCH
        return weight * (1 + self._count_in(item, self._unresolved_names))

    def _of_built_in(self, match: Match) -> float:
        """Score a keyword or a function by how common it is, and how well it suits the place."""
        word = match.name
        weight = _COMMONNESS.get(match.name, _RARE)
        if word in _COMPARING:
            return weight * _MUCH if self._wants_comparison else _RARE
        if word in ("distinct", "select") and self._place.caller in ("count", "in", "exists"):
            return weight * _MUCH
        if word == "count" and self._scope.clause in ("having", "order"):
            return weight * _MUCH if "group" in (t.key for t in self._tokens) else _RARE
        return weight

    @cached_property
    def _wants_comparison(self) -> bool:
        """True if the cursor is in a condition that has no comparison operator yet."""
        for token in reversed(self._place.before):
            if token.key in _CONDITION_STARTS:
                return True
            if token.key in (*_COMPARISONS, "by", "select"):
                return False
        return True

    @cached_property
    def _listed(self) -> set[str]:
        """The names of the columns that the SELECT already lists as plain results.

        The set is empty unless the word at the cursor starts a result too.
        """
        results = self._scope.results
        if not any(result[0].kind == CURSOR for result in results):
            return set()
        qualifiers = self._place.qualifiers
        columns = (result[0] for result in results if len(result) == 1)
        return {column.name.lower() for column in columns if column.qualifiers == qualifiers}

    @cached_property
    def _unresolved_names(self) -> set[str]:
        """The names in the result columns that belong to none of the query's tables so far."""
        known = {column.name.lower() for source in self._scope.sources for column in source.columns}
        return self._in_results - known - _COMMONNESS.keys()

    @cached_property
    def _neighbouring_columns(self) -> set[str]:
        """The names of all columns of the tables that have the most of the unresolved names."""
        if not self._unresolved_names:
            return set()
        counts = {
            item: self._count_in(item, self._unresolved_names) for item in self._catalog.items()
        }
        most = max(counts.values(), default=0)
        fitting = (item for item, count in counts.items() if count and count == most)
        return {column.name.lower() for item in fitting for column in self._scope.columns_of(item)}

    @cached_property
    def _common_columns(self) -> set[str]:
        """The lower-case names of the columns of the tables that WITH clauses define."""
        tables = self._scope.common_tables.values()
        return {column.name.lower() for table in tables for column in table.columns}

    def _count_in(self, item: Item, names: set[str]) -> int:
        """Return how many of `names` are columns of `item`."""
        if not any(map(item.may_mention, names)):
            return 0
        return len(names.intersection(c.name.lower() for c in self._scope.columns_of(item)))


def _is_key(match: Match) -> bool:
    """Return True if the column's name looks like that of a key, such as `id` or `customer_id`."""
    return bool(re.search(_KEY, match.text.strip('"`[]')))
