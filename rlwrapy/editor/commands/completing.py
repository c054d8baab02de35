"""These commands complete the word at the cursor, list its matches or cycle through them."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from ...completion.completer import Completion, find_word, gather, open_string
from ...text import encode, shared_length
from ..keyboard import Reading
from ..registry import Call, CommandGroup, CommandRefused
from .inserting import delete_char, insert_typed
from .listing import list_matches

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("Completion")

_MENU_COMMANDS = ("menu-complete", "menu-complete-backward", "old-menu-complete")


class _LastAttempt:
    """This records the outcome of the last `complete`, so that a second one can list matches."""

    added_nothing = False  # True if it found matches but left the line unchanged.


class _Cycle:
    """This is the state of menu completion, which is kept from one key press to the next."""

    completion: Completion
    # The choices are the matches' common prefix, followed by each match.
    choices: tuple[str, ...] = ()
    index = 0


def find_matches(editor: Editor, action: str, key: str) -> tuple[Completion, list[str]]:
    """Return the completion request for the word at the cursor, and the word's matches.

    Raises CommandRefused if there are no matches.
    """
    settings = editor.settings
    line = editor.line
    completion = find_word(editor.completer, line.text, line.point)
    if settings.expand_tilde and completion.word.startswith("~") and "/" in completion.word:
        line.replace(completion.start, completion.end, os.path.expanduser(completion.word))
        completion = find_word(editor.completer, line.text, line.point)
    completion.prompt = editor.prompt
    completion.key = key
    completion.action = action
    completion.ignore_case = settings.completion_ignore_case
    completion.map_case = settings.completion_map_case
    completion.match_hidden = settings.match_hidden_files
    completion.mark_symlinked_directories = settings.mark_symlinked_directories
    if not (matches := gather(editor.completer, completion)):
        raise CommandRefused
    if line.text != completion.line and not completion.word:
        # Python's rlcompleter inserts a tab by itself when the word is empty.
        completion.line = line.text
        completion.start = line.point
        completion.end = line.point
    return completion, matches


def put_match(editor: Editor, completion: Completion, match: str, is_whole: bool) -> None:
    """Replace the word that is being completed with `match`.

    `is_whole` means that it is a full match and not just a common prefix, so that a suffix such as
    a space, slash or closing quote is added.
    """
    line = editor.line
    start = completion.start
    end = editor.line.point
    opening_quote = completion.quote
    text = _quoted(editor, completion, match)
    if editor.settings.skip_completed_text:
        kept = shared_length(text, line.text[start : start + len(text)])
        start += kept
        text = text[kept:]
    if text or start < end:
        with line.undo_group():
            line.replace(start, end, text)
    line.point = start + len(text)
    if is_whole:
        if len(suffix := _suffix(editor, completion, match)) > 1:
            line.insert(suffix)
        else:
            line.type(suffix)
    completion.quote = opening_quote


def _quoted(editor: Editor, completion: Completion, match: str) -> str:
    """Return `match` as it should appear in the line, formatted or quoted if necessary.

    Quoting may change `completion.quote`.
    """
    if completion.format_match is not None:
        return completion.format_match(match)
    completer = editor.completer
    is_wanted = completion.quote_all or (completion.filenames and completion.quote_filenames)
    if is_wanted and any(character in match for character in completer.filename_quote_characters):
        return completer.quote(match, completion)
    return match


def _suffix(editor: Editor, completion: Completion, match: str) -> str:
    """Return the text to add after a full match, such as a slash, closing quote or space."""
    line = editor.line
    if completion.filenames and os.path.isdir(path := editor.completer.locate(match)):
        # A symbolic link gets its slash at the second TAB, once its name is complete.
        is_marked = completion.mark_symlinked_directories or match == completion.word
        wants_slash = editor.settings.mark_directories and (is_marked or not os.path.islink(path))
        has_slash = match.endswith("/") or line.text.startswith("/", line.point)
        return "/" if wants_slash and not has_slash else ""
    if not (line.at_end or line.text.startswith("\n", line.point)):
        return ""
    before = line.text[: line.point]
    opened = open_string(before, editor.completer.string_delimiters)
    if not completion.quote and opened is not None:
        # Close an open string only if this word is all that it contains.
        is_finished = completion.close_quote and opened == completion.start - 1
        return line.text[opened] if is_finished else ""
    is_open = completion.close_quote and not before.endswith(completion.quote)
    return completion.quote + completion.append if is_open else completion.append


def put_common_prefix(editor: Editor, completion: Completion, matches: list[str]) -> bool:
    """Complete the word as far as the matches agree, and return True if that changed the word."""
    prefix = completion.common_prefix(matches)
    opening_quote = completion.quote
    formatted = _quoted(editor, completion, prefix)
    completion.quote = opening_quote
    is_inexact = completion.format_match is not None and not matches[0].startswith(prefix)
    if len(matches) > 1 and (len(formatted) < len(completion.word) or is_inexact):
        return False
    put_match(editor, completion, prefix, is_whole=len(matches) == 1)
    return prefix != completion.word


@commands
def complete(editor: Editor, call: Call) -> Reading[None]:
    """Complete the word as far as its matches agree; when repeated, list them."""
    settings = editor.settings
    attempt = editor.memory(_LastAttempt)
    if settings.disable_completion:
        insert_typed(editor, call.key, max(call.count, 0))
        return
    if editor.last_command == "complete" and attempt.added_nothing:
        yield from possible_completions(editor, call)
        return
    attempt.added_nothing = False
    before = editor.line.text
    completion, matches = find_matches(editor, "complete", call.key)
    has_grown = put_common_prefix(editor, completion, matches)
    attempt.added_nothing = editor.line.text == before
    if len(matches) > 1:
        if settings.show_all_if_ambiguous or (settings.show_all_if_unmodified and not has_grown):
            yield from list_matches(editor, completion, matches)
        elif settings.editing_mode != "vi" and not settings.show_all_if_unmodified:
            editor.ring_bell()


@commands
def possible_completions(editor: Editor, call: Call) -> Reading[None]:
    """List the word's matches."""
    yield from list_matches(editor, *find_matches(editor, "list", call.key))


@commands
def insert_completions(editor: Editor, call: Call) -> None:
    """Replace the word with all of its matches."""
    completion, matches = find_matches(editor, "insert", call.key)
    start = completion.start - len(completion.quote)
    completion.quote = ""
    words = []
    for match in matches:
        words.append(_quoted(editor, completion, match) + completion.quote + " ")
        completion.quote = ""
    editor.line.replace(start, completion.end, "".join(words))


@commands
def export_completions(editor: Editor, call: Call) -> None:
    """Print the word's matches for another program; with an argument above 1, clear the line."""
    line = editor.line
    try:
        completion, matches = find_matches(editor, "list", call.key)
    except CommandRefused:
        completion = find_word(editor.completer, line.text, line.point)
        matches = []
    if len(matches) > 1:
        matches.insert(0, completion.common_prefix(matches))
    span = ":".join(str(len(encode(line.text[:at]))) for at in (completion.start, completion.end))
    editor.print("\n".join([str(len(matches)), completion.word, span, *matches]))
    if call.count > 1:
        line.text = ""


def _cycle(editor: Editor, call: Call, may_list: bool) -> Reading[None]:
    """Replace the word with its next match, starting menu completion if it is not under way.

    With `may_list`, the settings may have the first press list the matches or stop at their common
    prefix.
    """
    cycle = editor.memory(_Cycle)
    settings = editor.settings
    if editor.last_command not in _MENU_COMMANDS or not cycle.choices:
        cycle.choices = ()
        completion, matches = find_matches(editor, "menu", call.key)
        if len(matches) == 1:
            put_match(editor, completion, matches[0], is_whole=True)
            return
        if may_list and settings.show_all_if_ambiguous:
            yield from list_matches(editor, completion, matches)
        cycle.completion = completion
        cycle.index = 0
        cycle.choices = (completion.common_prefix(matches), *matches)
        put_match(editor, completion, cycle.choices[0], is_whole=False)
        if may_list and settings.menu_complete_display_prefix:
            return
    cycle.index = (cycle.index + call.count) % len(cycle.choices)
    put_match(editor, cycle.completion, cycle.choices[cycle.index], is_whole=cycle.index > 0)
    if not cycle.index:
        editor.ring_bell()


@commands
def menu_complete(editor: Editor, call: Call) -> Reading[None]:
    """Replace the word with its first match; when repeated, with the next match."""
    return _cycle(editor, call, may_list=True)


@commands
def menu_complete_backward(editor: Editor, call: Call) -> Reading[None]:
    """Replace the word with its last match; when repeated, with the previous match."""
    return _cycle(editor, call.reversed(), may_list=True)


@commands
def old_menu_complete(editor: Editor, call: Call) -> Reading[None]:
    """Cycle as menu-complete does, but never list the matches or start at their common prefix."""
    return _cycle(editor, call, may_list=False)


@commands
def delete_char_or_list(editor: Editor, call: Call) -> Reading[None]:
    """Delete the character at the cursor or, at the end of the line, list the matches."""
    if editor.line.text and editor.line.at_end:
        yield from possible_completions(editor, call)
    else:
        delete_char(editor, call)
