"""This module defines the default keymaps: Readline's, plus common terminals' special keys."""

from ..text import ESC
from .keymap import Binding, Keymap
from .keynames import control

# Each table maps a command to its key sequences, separated by spaces. ^X is Control-X, a leading M-
# or E is the escape character, and SPC is the space bar.

_TERMINAL_KEYS = {
    "previous-history": "E[A EOA",
    "next-history": "E[B EOB",
    "forward-char": "E[C EOC",
    "backward-char": "E[D EOD",
    "beginning-of-line": "E[H EOH E[1~ E[7~",
    "end-of-line": "E[F EOF E[4~ E[8~",
    "forward-word": "E[1;3C E[1;5C E[5C EOc",
    "backward-word": "E[1;3D E[1;5D E[5D EOd",
    "delete-char": "E[3~",
    "kill-word": "E[3;5~",
    "overwrite-mode": "E[2~",
    "history-search-backward": "E[5~",
    "history-search-forward": "E[6~",
    "bracketed-paste-begin": "E[200~",
}

_EVERY_MODE = {
    "accept-line": "^J ^M",
    "forward-search-history": "^S",
    "quoted-insert": "^V",
    "reverse-search-history": "^R",
    "transpose-chars": "^T",
    "unix-line-discard": "^U",
    "yank": "^Y",
}

# O is left out, because M-O starts the escape sequences of the cursor keys.
_CAPITALS = "ABCDEFGHIJKLMNPQRSTUVWXYZ"

_EMACS = {
    "abort": "^G ^X^G M-^G",
    "backward-char": "^B",
    "backward-delete-char": "^H ^?",
    "backward-kill-line": "^X^?",
    "backward-kill-word": "M-^H M-^?",
    "backward-word": "M-b",
    "beginning-of-history": "M-<",
    "beginning-of-line": "^A",
    "call-last-kbd-macro": "^Xe",
    "capitalize-word": "M-c",
    "character-search": "^]",
    "character-search-backward": "M-^]",
    "clear-display": "M-^L",
    "clear-screen": "^L",
    "complete": "^I M-^[",
    "delete-char": "^D",
    "delete-horizontal-space": "M-\\",
    "digit-argument": " ".join(f"M-{key}" for key in "-0123456789"),
    "do-lowercase-version": " ".join(f"M-{key} ^X{key}" for key in _CAPITALS) + " ^XO",
    "downcase-word": "M-l",
    "end-kbd-macro": "^X)",
    "end-of-history": "M->",
    "end-of-line": "^E",
    "exchange-point-and-mark": "^X^X",
    "execute-named-command": "M-x",
    "forward-char": "^F",
    "forward-word": "M-f",
    "insert-comment": "M-#",
    "insert-completions": "M-*",
    "kill-line": "^K",
    "kill-word": "M-d",
    "next-history": "^N",
    "non-incremental-forward-search-history": "M-n",
    "non-incremental-reverse-search-history": "M-p",
    "operate-and-get-next": "^O",
    "possible-completions": "M-= M-?",
    "previous-history": "^P",
    "quoted-insert": "^Q",
    "re-read-init-file": "^X^R",
    "revert-line": "M-^R M-r",
    "set-mark": "^@ M-SPC",
    "shell-transpose-words": "M-^T",
    "start-kbd-macro": "^X(",
    "tab-insert": "M-^I",
    "tilde-expand": "M-& M-~",
    "transpose-words": "M-t",
    "undo": "^_ ^X^U",
    "unix-word-rubout": "^W",
    "upcase-word": "M-u",
    "vi-editing-mode": "M-^J M-^M",
    "yank-last-arg": "M-. M-_",
    "yank-nth-arg": "M-^Y",
    "yank-pop": "M-y",
}

_VI = {"vi-eof-maybe": "^D", "vi-movement-mode": "^[", "vi-undo": "^_", "vi-unix-word-rubout": "^W"}

_VI_INSERT = {
    "backward-delete-char": "^H ^?",
    "complete": "^I",
    "menu-complete": "^N",
    "menu-complete-backward": "^P",
    "self-insert": "^A ^B ^C ^E ^F ^G ^K ^L ^O ^Q ^X ^Z ^\\ ^] ^^",
}

_VI_COMMAND = {
    "abort": "^G",
    "backward-char": "^H h",
    "beginning-of-line": "0",
    "clear-screen": "^L",
    "emacs-editing-mode": "^E",
    "end-of-line": "$",
    "forward-char": "SPC l",
    "insert-comment": "#",
    "kill-line": "^K",
    "next-history": "^N + j",
    "previous-history": "^P - k",
    "quoted-insert": "^Q",
    "revert-line": "U",
    "vi-append-eol": "A",
    "vi-append-mode": "a",
    "vi-arg-digit": "1 2 3 4 5 6 7 8 9",
    "vi-change-case": "~",
    "vi-change-char": "r",
    "vi-change-to": "C c",
    "vi-char-search": ", ; F T f t",
    "vi-column": "|",
    "vi-complete": "* = \\",
    "vi-delete": "x",
    "vi-delete-to": "D d",
    "vi-end-word": "E e",
    "vi-fetch-history": "G",
    "vi-first-print": "^",
    "vi-goto-mark": "`",
    "vi-insert-beg": "I",
    "vi-insertion-mode": "i",
    "vi-match": "%",
    "vi-next-word": "W w",
    "vi-prev-word": "B b",
    "vi-put": "P p",
    "vi-redo": ".",
    "vi-replace": "R",
    "vi-rubout": "X",
    "vi-search": "/ ?",
    "vi-search-again": "N n",
    "vi-set-mark": "m",
    "vi-subst": "S s",
    "vi-tilde-expand": "&",
    "vi-undo": "u",
    "vi-yank-arg": "_",
    "vi-yank-to": "Y y",
}


def default_keymaps() -> dict[str, Keymap]:
    """Return a new set of the default keymaps, under every name that an inputrc may use."""
    common = _bindings(_TERMINAL_KEYS, _EVERY_MODE)
    emacs = Keymap(common | _bindings(_EMACS), inserts_text=True)
    vi_command = Keymap(common | _bindings(_VI, _VI_COMMAND))
    return {
        "emacs": emacs,
        "emacs-standard": emacs,
        "emacs-meta": emacs.under(ESC),
        "emacs-ctlx": emacs.under(control("x")),
        "vi-insert": Keymap(common | _bindings(_VI, _VI_INSERT), inserts_text=True),
        "vi-command": vi_command,
        "vi": vi_command,
        "vi-move": vi_command,
        # This keymap is tried first after d, c and y. Its commands select a region.
        "vi-operator": Keymap(),
    }


def _bindings(*tables: dict[str, str]) -> dict[str, Binding]:
    """Merge tables that map commands to keys into one that maps keys to commands."""
    rows = (row for table in tables for row in table.items())
    return {keys_of(spelling): name for name, spellings in rows for spelling in spellings.split()}


def keys_of(spelling: str) -> str:
    """Return the characters that a terminal sends for a key written like `^Xe`, `M-b` or `E[A`."""
    if len(spelling) == 1:
        return spelling
    if spelling.startswith(("E", "M-")):
        return ESC + keys_of(spelling[1 if spelling[0] == "E" else 2 :])
    if spelling.startswith("^"):
        return control(spelling[1]) + keys_of(spelling[2:])
    return " " if spelling == "SPC" else spelling
