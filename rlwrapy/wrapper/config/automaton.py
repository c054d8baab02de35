"""This module searches for a regular expression in time linear in the length of the text.

Python's `re` backtracks, so `.*password.*` takes seconds on a long line. Here the expression
becomes a graph (an NFA), and all paths through it are followed at once. Each set of nodes that is
reached is cached as a state of a DFA, so each transition is computed only once.
"""

import re
from typing import NamedTuple

_MOST_NODES = 20_000
_MOST_STATES = 2000
_MATCH = 0  # Every path ends at this node, and reaching it is a match.


class Atom(NamedTuple):
    """An Atom is the smallest part of an expression: it matches one character or one position."""

    pattern: str  # This is in the syntax of Python's `re`.
    is_anchor: bool = False  # An anchor matches a position between two characters.


class Repeat(NamedTuple):
    """A Repeat matches `part` from `least` to `most` times. If `most` is None there is no limit."""

    part: "Part"
    least: int
    most: int | None


class Group(NamedTuple):
    """A Group matches any one of its `choices`, each of which is a sequence of parts."""

    choices: list[list["Part"]]


Part = Atom | Repeat | Group


class _Node(NamedTuple):
    """A _Node is a step of the NFA: if `test` is None or matches, it leads to `following`."""

    test: re.Pattern[str] | None
    takes_character: bool
    following: list[int]


class _DfaState(dict[str, "_DfaState"]):
    """A _DfaState is the set of NFA nodes that the text read so far leads to.

    As a dictionary, it maps each next character to the next state.
    """

    def __init__(self, nodes: frozenset[int], last: str) -> None:
        self.nodes = nodes
        # This is "a" after a word character, " " after any other, and "" at the start.
        self.last = last


class Automaton:
    """An Automaton is a compiled regular expression that searches without backtracking.

    Making one raises OverflowError if counted repeats make the expression too large.
    """

    def __init__(self, expression: Part, flags: re.RegexFlag) -> None:
        self._flags = flags
        self._nodes = [_Node(None, False, [])]
        self._start = self._build(expression, _MATCH)
        self._states: dict[tuple[frozenset[int], str], _DfaState] = {}

    def search(self, text: str) -> bool:
        """Return True if the expression matches anywhere in `text`."""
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
        """Add nodes that match `part` and lead to `following`, and return the first one's index."""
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
        """Add nodes that match `parts` in sequence, and return the first one's index."""
        for part in reversed(parts):
            following = self._build(part, following)
        return following

    def _add(
        self, test: re.Pattern[str] | None, takes_character: bool, following: list[int]
    ) -> int:
        """Add one state to the regex matcher and return its index.

        Raise OverflowError if there are too many.
        """
        if len(self._nodes) > _MOST_NODES:
            raise OverflowError
        self._nodes.append(_Node(test, takes_character, following))
        return len(self._nodes) - 1

    def _reach(self, state: _DfaState, character: str) -> set[int]:
        """Return the nodes that can be reached from `state` before `character` is consumed.

        The start node is always included, because a match may start anywhere.
        """
        reached = set()
        waiting = [self._start, *state.nodes]
        while waiting:
            if (number := waiting.pop()) not in reached:
                reached.add(number)
                test, takes_character, following = self._nodes[number]
                holds = test is None or test.match(state.last + character, len(state.last))
                if holds and not takes_character:
                    waiting += following
        return reached

    def _after(self, reached: set[int], character: str) -> _DfaState:
        """Return the state that results when the `reached` nodes consume `character`."""
        nodes = (node for node in map(self._nodes.__getitem__, reached) if node.takes_character)
        passed = (node.following[0] for node in nodes if node.test and node.test.match(character))
        return self._state(frozenset(passed), "a" if re.match(r"\w", character) else " ")

    def _state(self, nodes: frozenset[int], last: str) -> _DfaState:
        """Return the cached state for these nodes, making it if need be.

        A full cache is emptied.
        """
        if len(self._states) > _MOST_STATES:
            self._states.clear()
        return self._states.setdefault((nodes, last), _DfaState(nodes, last))
