"""This module orders matches by how likely each is to be the one that the user means.

It scores keywords, functions and qualifiers itself, and leaves columns and tables to their scorers.
"""

import math
from collections.abc import Mapping
from functools import cached_property
from operator import attrgetter

from . import functions
from .catalog import Catalog
from .column_scoring import ColumnScorer, compared_column
from .match import Match, Role
from .scope import Scope
from .table_scoring import TableScorer
from .tokens import Place, flattened
from .usage import Usage
from .weights import A_LITTLE, DECISIVELY, MUCH, SLIGHTLY, SOMEWHAT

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
# Each of these keywords is nearly always followed by one of the words that it maps to.
_FOLLOWERS = {"case": ("when",), "is": ("not", "null")}

_Scores = dict[str, float]  # This gives the score of each match, by its text.


class Scorer:
    """A scorer rates matches by how well they suit the statement and the user's history.

    `habits` says how often the user has written each word, in lower case.
    """

    def __init__(
        self, place: Place, scope: Scope, usage: Usage, catalog: Catalog, habits: Mapping[str, int]
    ) -> None:
        self._place = place
        self._scope = scope
        self._usage = usage
        self._catalog = catalog
        self._habits = habits
        self._tables = TableScorer(scope, usage, catalog)
        self._columns = ColumnScorer(place, scope, usage, self._tables)

    def ranked(self, matches: list[Match]) -> list[Match]:
        """Return `matches` with the likeliest first."""
        if len(matches) < 2:
            return matches
        scores = {match.text: self._of(match) for match in matches}
        self._put_tables_before_longer_names(matches, scores)
        if self._scope.lacks_from and not self._place.qualifiers:
            self._put_columns_first(matches, scores)
        return sorted(matches, key=lambda match: scores[match.text], reverse=True)

    def _put_tables_before_longer_names(self, matches: list[Match], scores: _Scores) -> None:
        """Lower a table below those that its name starts with, unless it fits the query better."""
        fit = self._tables.fit
        stems: list[Match] = []
        for match in sorted((m for m in matches if m.role is Role.TABLE), key=attrgetter("name")):
            while stems and not match.name.startswith(stems[-1].name):
                stems.pop()
            for stem in stems:
                if scores[match.text] >= scores[stem.text] and fit(match.name) <= fit(stem.name):
                    scores[match.text] = math.nextafter(scores[stem.text], 0)
            stems.append(match)

    def _put_columns_first(self, matches: list[Match], scores: _Scores) -> None:
        """Order the matches before FROM: common tables' columns first, and tables after columns.

        Tables keep their scores if the query already writes them before its columns.
        """
        columns = [match for match in matches if match.role is Role.COLUMN]
        common = {m.text for m in columns if self._columns.is_from_common_table(m.name)}
        others = (m for m in matches if m.role in (Role.COLUMN, Role.BUILT_IN))
        _lower(scores, {match.text for match in others} - common, below=common)
        if not self._qualifies_by_table:
            tables = {m.text for m in matches if m.role is Role.QUALIFIER and m.kind == "table"}
            _lower(scores, tables, below={match.text for match in columns})

    def _of(self, match: Match) -> float:
        """Return the score of `match`. The higher it is, the likelier the match is."""
        match match.role:
            case Role.CONDITION:
                return math.inf
            case Role.COLUMN:
                weight = self._columns.of(match)
            case Role.RESULT:
                weight = self._columns.of_result(match)
            case Role.QUALIFIER:
                weight = self._of_qualifier(match)
            case Role.TABLE:
                weight = self._tables.of(match.name)
            case Role.BUILT_IN:
                weight = self._of_built_in(match)
            case Role.OTHER:
                weight = 1 / SOMEWHAT
        # A long statement repeats its phrases, but its queries read different tables.
        if match.role is not Role.TABLE:
            weight *= A_LITTLE ** self._usage.echoes.get(match.name, 0)
        uses = self._habits.get(match.name, 0)
        # Every history is full of keywords and functions, so their use counts for less.
        return weight * (1 + math.log1p(uses) / (MUCH if match.role is Role.BUILT_IN else 1))

    def _of_qualifier(self, match: Match) -> float:
        """Score a table or an alias as a qualifier, highly if the query seems to use them.

        People tend to qualify either all their columns or none.
        """
        scope = self._scope
        name = match.name
        if scope.lacks_from and match.kind == "table":
            is_habit = self._qualifies_by_table
        else:
            is_own_alias = match.kind == "alias" and not scope.lacks_from
            is_habit = bool(self._query_qualifiers) or scope.is_in_join or is_own_alias
        if not is_habit:
            return 1 / SOMEWHAT
        other = compared_column(self._place)
        if other and name in map(str.lower, other.qualifiers):
            return 1 / SOMEWHAT
        is_just_joined = scope.is_in_join and any(name == s.name.lower() for s in scope.joined[-1:])
        weight = DECISIVELY * MUCH * (SOMEWHAT if is_just_joined else 1)
        return weight * (SLIGHTLY if name in self._query_qualifiers else 1)

    def _of_built_in(self, match: Match) -> float:
        """Score a keyword or a function by how common it is, and how well it suits the place."""
        word = match.name
        place = self._place
        weight = _COMMONNESS.get(word, _RARE)
        if any(word in _FOLLOWERS.get(token.key, ()) for token in place.before[-1:]):
            return math.inf
        if word in _COMPARING:
            return weight * MUCH if self._wants_comparison else _RARE
        if word in ("distinct", "select") and place.caller in ("count", "in", "exists"):
            return weight * MUCH
        if word == "case" and place.caller in functions.AGGREGATE:
            return weight * MUCH
        if word == "count" and self._scope.clause in ("having", "order") and self._scope.sources:
            return weight * MUCH if "group" in (t.key for t in self._scope.core) else _RARE
        is_called = (match.suffix == "(" or word == "cast") and word in self._usage.calls
        if is_called and word != place.caller:
            return max(weight, SOMEWHAT) * SLIGHTLY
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
    def _query_qualifiers(self) -> set[str]:
        """The lower-case qualifiers that the innermost query uses."""
        tokens = flattened(self._scope.core)
        return {name.lower() for token in tokens for name in token.qualifiers[-1:]}

    @cached_property
    def _qualifies_by_table(self) -> bool:
        """True if the innermost query writes the name of a table before a column's."""
        common = self._scope.common_tables
        return any(
            name in common or self._catalog.relation(name) for name in self._query_qualifiers
        )


def _lower(scores: _Scores, texts: set[str], below: set[str]) -> None:
    """Scale the scores of `texts` to be under all those of `below`, keeping their order.

    An infinite score is a certainty, and stays.
    """
    finite = [text for text in texts if scores[text] < math.inf]
    if finite and below:
        limit = min(scores[text] for text in below) / SLIGHTLY
        factor = min(1, limit / max(scores[text] for text in finite))
        for text in finite:
            scores[text] *= factor
