"""This module works out how two tables can be joined, from foreign keys or the columns' names."""

from collections.abc import Iterator

from .candidates import bare
from .catalog import Item
from .match import Match, Role
from .scope import RowSource, Scope
from .tokens import Place

# A link lists the pairs of columns that a join makes equal. Each pair has a column of the first
# table and a column of the second.
Link = list[tuple[str, str]]


def join_conditions(scope: Scope, place: Place, prefix: str, conjunction: str) -> Iterator[Match]:
    """Yield the conditions that start with `prefix`, if the cursor is just after a join's ON.

    The table that was just joined comes first in each, unless the other one is being typed.
    `conjunction` goes between the comparisons for a key that has several columns.
    """
    is_after_on = scope.is_in_join and any(token.key == "on" for token in place.before[-1:])
    is_begun = any(token.key == "=" for token in place.after[:1])
    if not is_after_on or is_begun or not scope.joined:
        return
    *earlier, joined = scope.joined
    qualifier = "".join(f"{bare(name)}." for name in place.qualifiers).lower()
    for other in earlier:
        declared = list(links(joined, other))
        for link in declared or _links_by_name(joined, other):
            sides = [
                (f"{bare(joined.name)}.{bare(a)}", f"{bare(other.name)}.{bare(b)}") for a, b in link
            ]
            for pairs in sides, [(b, a) for a, b in sides]:
                text = conjunction.join(f"{a} = {b}" for a, b in pairs)
                if text.lower().startswith(qualifier + prefix):
                    kind = "foreign key" if declared else "by the names"
                    yield Match(text[len(qualifier) :], kind, role=Role.CONDITION)
                    break


def links(first: RowSource, second: RowSource) -> Iterator[Link]:
    """Yield a link for each foreign key, in either direction, between the two sources.

    A key is left out if any of its columns has since been renamed or dropped.
    """
    if first.item is None or second.item is None:
        return
    reversed_links = ([(b, a) for a, b in link] for link in _references(second.item, first.item))
    for link in (*_references(first.item, second.item), *reversed_links):
        own, theirs = (
            {column.name.lower(): column.name for column in side.columns}
            for side in (first, second)
        )
        if all(a.lower() in own and b.lower() in theirs for a, b in link):
            yield [(own[a.lower()], theirs[b.lower()]) for a, b in link]


def _links_by_name(first: RowSource, second: RowSource) -> Iterator[Link]:
    """Yield a link for each key that is named after the other source's table.

    An imported table has no foreign keys, but `product_id` still refers to that column, or to `id`,
    in `products`.
    """
    if first.item is None or second.item is None or first.item is second.item:
        return
    for child, parent, item in (first, second, second.item), (second, first, first.item):
        keys = _key_names(item)
        targets = {column.name.lower(): column.name for column in parent.columns}
        for name in (column.name for column in child.columns):
            target = targets.get(name.lower()) or targets.get("id")
            if target and name.lower() in keys:
                yield [(name, target) if child is first else (target, name)]


def are_related(first: Item, second: Item) -> bool:
    """Return True if either table has a foreign key that refers to the other."""
    return any(_references(first, second)) or any(_references(second, first))


def seem_related(first: Item, second: Item) -> bool:
    """Return True if either table has a key that is named after the other.

    Many databases declare no foreign keys, but `order_id` still refers to `orders`.
    """
    return _names_key_after(first, second) or _names_key_after(second, first)


def _names_key_after(child: Item, parent: Item) -> bool:
    if not child.may_mention(_singular_name(parent)):
        return False
    keys = _key_names(parent)
    return any(column.name.lower() in keys for column in child.body.columns)


def _key_names(table: Item) -> tuple[str, str]:
    """Return the usual names, in lower case, of a column that refers to `table`."""
    name = _singular_name(table)
    return f"{name}id", f"{name}_id"


def _singular_name(table: Item) -> str:
    return table.name.lower().removesuffix("s")


def _references(child: Item, parent: Item) -> Iterator[Link]:
    """Yield a link for each foreign key of `child` that refers to `parent`."""
    name = parent.name.lower()
    if not child.may_mention(name):
        return
    for reference in child.body.references:
        if reference.parent.lower() == name:
            targets = reference.parent_columns or parent.body.primary_key
            if len(targets) == len(reference.columns):
                yield list(zip(reference.columns, targets, strict=True))
