"""Searching for a regular expression in time that grows only as the text does.

Python's `re` backtracks, so that `.*password.*` takes seconds on a long line. Here the expression
is a graph, all paths through it are followed at once, and each step is worked out only once.
"""

import re
from typing import NamedTuple

_MOST_NODES, _MOST_STATES = 20_000, 2000
_MATCH = 0  # the node that every path ends at


class Atom(NamedTuple):
    pattern: str  # Python's, for one character or for a place between two
    is_anchor: bool = False


class Repeat(NamedTuple):
    part: "Part"
    least: int
    most: int | None


class Group(NamedTuple):
    choices: list[list["Part"]]


Part = Atom | Repeat | Group


class _Node(NamedTuple):
    test: re.Pattern[str] | None
    takes_character: bool
    following: list[int]


class _DfaState(dict[str, "_DfaState"]):
    """The nodes that the text so far leads to. It maps each next character to the next state."""

    def __init__(self, nodes: frozenset[int], last: str) -> None:
        self.nodes, self.last = nodes, last  # `last` is a character like the one just read


class Automaton:
    """Raises OverflowError if counted repeats make the expression too large."""

    def __init__(self, expression: Part, flags: re.RegexFlag) -> None:
        self._flags = flags
        self._nodes = [_Node(None, False, [])]
        self._start = self._build(expression, _MATCH)
        self._states: dict[tuple[frozenset[int], str], _DfaState] = {}

    def search(self, text: str) -> bool:
        state = self._state(frozenset(), "")
        for character in text:
            if (following := state.get(character)) is None:
                reached = self._reach(state, character)
                if _MATCH in reached:
                    return True
                following = state[character] = self._after(reached, character)
            state = following
        return _MATCH in self._reach(state, "")

    def _build(self, part: Part, following: int) -> int:
        """Add the nodes for `part`, and return the first."""
        if isinstance(part, Atom):
            return self._add(re.compile(part.pattern, self._flags), not part.is_anchor, [following])
        if isinstance(part, Group):
            return self._add(None, False, [self._chain(each, following) for each in part.choices])
        if part.most is None:
            first = self._add(None, False, [following])
            self._nodes[first].following.append(self._build(part.part, first))
        else:
            first = following
            for _ in range(part.most - part.least):
                first = self._add(None, False, [self._build(part.part, first), following])
        for _ in range(part.least):
            first = self._build(part.part, first)
        return first

    def _chain(self, parts: list[Part], following: int) -> int:
        for part in reversed(parts):
            following = self._build(part, following)
        return following

    def _add(
        self, test: re.Pattern[str] | None, takes_character: bool, following: list[int]
    ) -> int:
        if len(self._nodes) > _MOST_NODES:
            raise OverflowError
        self._nodes.append(_Node(test, takes_character, following))
        return len(self._nodes) - 1

    def _reach(self, state: _DfaState, character: str) -> set[int]:
        """All nodes that can be reached before `character` is read. A match may start anywhere."""
        reached, waiting = set(), [self._start, *state.nodes]
        while waiting:
            if (number := waiting.pop()) not in reached:
                reached.add(number)
                test, takes_character, following = self._nodes[number]
                holds = test is None or test.match(state.last + character, len(state.last))
                if holds and not takes_character:
                    waiting += following
        return reached

    def _after(self, reached: set[int], character: str) -> _DfaState:
        nodes = (node for node in map(self._nodes.__getitem__, reached) if node.takes_character)
        passed = (node.following[0] for node in nodes if node.test and node.test.match(character))
        return self._state(frozenset(passed), "a" if re.match(r"\w", character) else " ")

    def _state(self, nodes: frozenset[int], last: str) -> _DfaState:
        if len(self._states) > _MOST_STATES:
            self._states.clear()
        return self._states.setdefault((nodes, last), _DfaState(nodes, last))
