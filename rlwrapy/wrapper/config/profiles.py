"""This module holds the bundled profiles: the default settings for well-known commands.

Each profile is a table with the same keys as a table of config.toml.
"""

Table = dict[str, object]


def _files_after(pattern: str, **rest: str) -> Table:
    """Return a completion rule that offers file names after text that matches `pattern`."""
    return {"after": pattern, "files": True, **rest}


def _script(with_value: str, runs: str = "", unless: str = "") -> list[str]:
    """Return the `script-arguments` of an interpreter whose first operand is a script.

    Each argument is a pattern for some of the interpreter's options. `with_value` matches those
    that take the next word as their value, `runs` those that run code as a script would, and
    `unless` those that start the REPL even with a script.
    """
    option = rf"(?:(?:{with_value}) \S+|-\S*)(?: |$)"
    stop = f"(?!(?:{'|'.join(filter(None, [runs, unless]))})(?: |$))" if runs or unless else ""
    no_repl = rf"(?!(?:{option})*?(?:{unless})(?: |$))" if unless else ""
    script = rf"(?:[^-]|(?:{runs})(?: |$))" if runs else "[^-]"
    return [rf"^{no_repl}(?:{stop}{option})*+{script}"]


# These settings make us edit lines in place of the program's own line editor.
_REPLACE_ITS_EDITOR: Table = {"always-readline": True, "self-editing": True, "no-children": True}
# These are for a program that keeps its own line editor. They take effect only under -a.
_USE_ITS_COMPLETION: Table = {"child-completion": True, "no-children": True}
_NO_EXPANSION: Table = {"history-expansion": "off"}  # The program has its own use for !.

# SQL

_SQLITE3: Table = {
    **_REPLACE_ITS_EDITOR,  # Most builds have a line editor of their own.
    "case-insensitive": True,
    "remember": True,
    # The full stop is left out, so that .tables is one word.
    "break-chars": "(){}[],'+-*/<>=!&^%$#@\";:|\\`~",
    "plugin": "builtin:sqlite3",
    "highlight": "sql",
    "continue": "sqlite3",
    "clear-on-interrupt": True,
    # From version 3.54, the prompt names the database.
    "repl-prompt": ["sqlite> $", r"SQLite-\d[^>]{0,200}-> $"],
    "continuation-prompt": [r"(\.\.|;-)> $"],
    "prompt-command": [r"^\.pro(m|mp|mpt)?\s"],
    "forget-passwords": True,
    "import-history": "${SQLITE_HISTORY:-~/.sqlite_history}",
}
_SQL_CLIENT: Table = {**_NO_EXPANSION, "multi-line-ext": ".sql", "forget-passwords": True}
_SQLPLUS: Table = {
    **_SQL_CLIENT,
    "break-chars": "(){}[],'+-*/<>=!&^%@\";:|\\.",  # Names may contain $ and #.
    "case-insensitive": True,
    "remember": True,
    "highlight": "sql",
    "continue": "oracle",
    "repl-prompt": ["SQL> $"],
    "continuation-prompt": [r"^ *\d+  $"],
    "prompt-command": [r"(?i)^\s*+set\s++sqlp"],
    "mirror-arguments": True,
    "completion": [_files_after(r"(?i)^\s*(@@?|start +)$")],
}
_PSQL: Table = {
    **_SQL_CLIENT,
    **_USE_ITS_COMPLETION,
    "highlight": "postgresql",
    "continue": "postgresql",
    "repl-prompt": ["=[*!?]?[#>] $"],
    "continuation-prompt": [r"""\w[-'"($][*!?]?[#>] $"""],
    "prompt-command": [r"^\s*+\\set\s++PROMPT1\s"],
    "import-history": "${PSQL_HISTORY:-~/.psql_history}",
}
_MYSQL: Table = {
    **_SQL_CLIENT,
    **_USE_ITS_COMPLETION,
    "highlight": "mysql",
    "continue": "mysql",
    "repl-prompt": [r"^(mysql|(MariaDB|MySQL) \[.*\])> $"],
    "continuation-prompt": [r"""^ +(-|'|"|`|/\*)> $"""],
    "prompt-command": [r"(?i)^\s*+(prompt\b|\\R)"],
    "import-history": "${MYSQL_HISTFILE:-~/.mysql_history}",
}

# Lisps. Their symbols may contain - + * / and the like, and ' does not open a string.

_LISP: Table = {"quote-characters": '"', "remember": True}
_COMMON_LISP: Table = {
    **_LISP,
    "break-chars": ":(){}[],'`#@\";|\\",  # A colon ends a package's name.
    "case-insensitive": True,
    "multi-line-ext": ".lisp",
    "highlight": "common-lisp",
    "continue": "common-lisp",
    "completion": [_files_after(r'(?i)\((load|compile-file) (#p)?"$')],
}
_SBCL: Table = {
    **_COMMON_LISP,
    "repl-prompt": [r"^[ *]*\* $"],
    "debugger-prompt": [r"^\d+(?:\[(\d+))?\]+ $"],
    "prompt-command": [r"(?i)\*repl-prompt-fun\*"],
    "script-arguments": ["(^| )--(script|non-interactive)( |$)"],
}
_ECL: Table = {
    **_COMMON_LISP,
    "repl-prompt": ["^[A-Z0-9./-]*> $"],
    "debugger-prompt": ["^[A-Z0-9./-]*(>>+) $"],
    "prompt-command": [r"(?i)\*tpl-prompt-hook\*"],
    "script-arguments": ["(^| )--?shell "],
}
_CLISP: Table = {
    **_COMMON_LISP,
    **_USE_ITS_COMPLETION,
    "always-readline": True,  # Its own editor recalls a form only line by line.
    "repl-prompt": [r"\[\d+\]> $"],
    "debugger-prompt": [r"Break (\d+) \S{0,99}\[\d+\]> $"],
    "prompt-command": [r"(?i)\*prompt-(start|body|finish)\*"],
    "script-arguments": _script(r"-[BKMmLNip]|-E\w*|-lp|-on-error", runs="-x", unless="-repl"),
}
# Chez and Racket keep their own editors, which indent and know what is defined. Ours is used when
# theirs is off: under --eedisable for Chez, and -q for Racket.
_MIT_OR_CHEZ: Table = {
    **_LISP,
    "break-chars": "(){}[],'`#@\";|\\",
    "multi-line-ext": ".scm",
    "highlight": "scheme",
    "continue": "scheme",
    "repl-prompt": ["^>+ $", r"^\d+ \]=> $"],
    "debugger-prompt": [r"^(\d+) (?:error|bkpt)> $"],
    "prompt-command": ["waiter-prompt-string"],
    "script-arguments": ["(^| )--(script|program) "],
    "completion": [_files_after(r'\((load|include) "$')],
}
_RACKET: Table = {
    **_MIT_OR_CHEZ,
    "debugger-prompt": [],
    "prompt-command": ["current-prompt-read"],
    "script-arguments": _script(
        "-[ISXGAWOLRC]", runs="-[efltupr]m?", unless=r"-[a-z]*i[a-z]*|--repl"
    ),
    "multi-line-ext": ".rkt",
    "highlight": "racket",
    "repl-prompt": [r'^(".*"|[^\s/]*/\S*)?> $'],
    "completion": [_files_after(r'\((load|require|enter!) "$')],
}
# The comma does not separate words here, so that a command such as ,help is one word.
_WITH_COMMA_COMMANDS: Table = {**_MIT_OR_CHEZ, "break-chars": "(){}[]'`#@\";|\\"}
_GUILE: Table = {
    **_WITH_COMMA_COMMANDS,
    "repl-prompt": [r"scheme@\([^()]*\)> $"],
    "debugger-prompt": [r"scheme@\([^()]*\) \[(\d+)\]> $"],
    "prompt-command": [r"^,o(ption)? +prompt ", "option-set! +'prompt"],
    "script-arguments": _script("-[LCxle]", runs="-[sc]"),
    "import-history": "${GUILE_HISTORY:-~/.guile_history}",
    "completion": [_files_after(r'\((load|primitive-load|include) "$')],
}
_CHICKEN: Table = {
    **_WITH_COMMA_COMMANDS,
    "repl-prompt": [r"#;\d+> $"],
    "debugger-prompt": [],
    "prompt-command": [r"\(repl-prompt "],
    "script-arguments": ["(^| )-(s|ss|sx|script|b|batch)( |$)"],
    "completion": [_files_after(r'\((load|include) "$|^,l +$')],
}
_CLOJURE: Table = {
    **_LISP,
    **_NO_EXPANSION,  # Names such as !state are common.
    "break-chars": "(){}[],^%#@\";:'`~\\",
    "multi-line-ext": ".clj",
    "highlight": "clojure",
    "continue": "clojure",
    "clear-on-interrupt": True,
    "repl-prompt": [r"[\w.-]=> $"],
    # No init file changes the REPL's prompt, so any other prompt comes from a program.
    "first-prompt": False,
    "completion": [_files_after(r'\((load-file|slurp) "$')],
}

# ML and Haskell. List.map and x' are each one word, and so are OCaml's #use and GHCi's :type.

_ML: Table = {**_NO_EXPANSION, "quote-characters": '"', "remember": True}
_OCAML: Table = {
    **_ML,
    "break-chars": '(){}[],+-*/<>=!&^%$@";:|\\~?',
    "multi-line-ext": ".ml",
    "highlight": "ocaml",
    "continue": "ocaml",
    "repl-prompt": ["^[ #]*# $"],
    "continuation-prompt": [r"^\* $"],  # This prompt appears inside a comment.
    "script-arguments": [r"^(?:-(?:I|init|w|open|ppx|color) \S+ ?|-\S+ ?|\S+\.cm[ao](?: |$))*+\S"],
    "completion": [_files_after('#(use|mod_use|load|directory|cd) "$')],
}
_SML: Table = {
    **_ML,
    "break-chars": '(){}[],+-*/<>=!&^%$#@";:|\\~?`',
    "multi-line-ext": ".sml",
    "highlight": "sml",
    "continue": "sml",
    "repl-prompt": ["^([-=] )*- $"],
    "continuation-prompt": ["^([-=] )*= $"],
    "prompt-command": ["primaryPrompt"],
    "completion": [_files_after(r'\buse +"$')],
}
_POLY: Table = {
    **_SML,
    "repl-prompt": ["^([>#] )*> $"],
    "continuation-prompt": ["^([>#] )*# $"],
    "prompt-command": ["prompt1"],
    "script-arguments": ["(^| )--script "],
}
_GHCI: Table = {  # GHCi keeps its own editor, which knows what is in scope.
    **_ML,
    "break-chars": '(){}[],+-*/<>=!&^%$#@";|\\~?`',
    "multi-line-ext": ".hs",
    "highlight": "haskell",
    "import-history": "reversed:~/.ghc/ghci_history",
    "completion": [_files_after("^:(l|load|add|cd|e|edit|script) +$")],
}

# Other languages

# We do not edit in raw mode here, because the ; between answers is read as a single key.
_SWIPL: Table = {
    **_NO_EXPANSION,
    "break-chars": "(){}[],.+-*/<>=!&^%$#@\"';:|\\~?`",
    "quote-characters": "\"'`",
    "remember": True,
    "multi-line-ext": ".pl",
    "extra-char-after-completion": "",  # With a space, member (X, L) is a syntax error.
    "highlight": "prolog",
    "continue": "prolog",
    "repl-prompt": [r"^(\[\w+\] +)?(\d+ )?(\w+: +)?(\d+ )?\?- $"],
    "continuation-prompt": [r"^\|  +$"],
    "prompt-command": ["toplevel_prompt"],
    "script-arguments": _script(r"-[fFlgtpxD]", runs="-[gt]"),
    "completion": [_files_after(r"(\b(consult|ensure_loaded|use_module)\(|^\[)'$")],
}
_TCLSH: Table = {
    **_NO_EXPANSION,  # tclsh expands !! and ^old^new itself, with its own entry numbers.
    "break-chars": '(){}[],$";\\',
    "quote-characters": '"',
    "complete-filenames": True,
    "multi-line-ext": ".tcl",
    "highlight": "tcl",
    "continue": "tcl",
    "clear-on-interrupt": True,
    "repl-prompt": [r"(^(% )*|\S)% $"],  # Output without a newline may precede the prompt.
    "prompt-command": [r"^\s*+set\s++(::)?tcl_prompt1\s"],
    "script-arguments": _script("-encoding"),
    "completion": [
        _files_after(r"\bsource +$", quote="shell"),  # An unquoted word needs backslashes.
        _files_after(r'\bsource +["{]$'),
    ],
}
_BEFORE_AN_ARGUMENT = r"(?<!\bdo)(?<!\bif)(?<!\bthen)(?<!\belse)(?<=[^\s;|&(`])\s+$|[<>=]\s*$"
_DASH: Table = {
    "break-chars": "(){}<>=&$\"';|`",
    "complete-filenames": True,
    "multi-line-ext": ".sh",
    "highlight": "sh",
    "continue": "sh",
    "repl-prompt": [r"(^([$#>] )*|\S)[$#] $"],
    "continuation-prompt": ["^([$#>] )*> $"],
    "prompt-command": [r"(^|[\s;])PS1="],
    "script-arguments": _script("-o", unless="-[a-z]*[si][a-z]*"),
    "completion": [
        _files_after(_BEFORE_AN_ARGUMENT, quote="shell"),
        # This completes a command given by its path.
        {"after": "", "files": "*/*", "quote": "shell"},
    ],
}
_PYTHON: Table = {
    **_USE_ITS_COMPLETION,
    "extra-char-after-completion": "",
    "multi-line-ext": ".py",
    "highlight": "python",
    "prompt-command": [r"\bsys\.ps1\s*="],
    "script-arguments": _script(
        "-[WX]", unless=r"-[bBdEIOPqsSuv]*i[a-zA-Z]*|-m (?:asyncio|code|pdb)"
    ),
    "import-history": "python:${PYTHON_HISTORY:-~/.python_history}",
}
_NODE: Table = {
    **_USE_ITS_COMPLETION,
    **_NO_EXPANSION,
    "extra-char-after-completion": "",
    "quote-characters": "\"'`",
    "multi-line-ext": ".js",
    "highlight": "javascript",
    "script-arguments": _script("-r|--require|--import", unless="-i|--interactive|inspect"),
    "clear-on-interrupt": True,
    "import-history": "node:${NODE_REPL_HISTORY:-~/.node_repl_history}",
}
_LUA: Table = {  # Most builds have a line editor of their own.
    "child-completion": True,
    "multi-line-ext": ".lua",
    "highlight": "lua",
    "script-arguments": _script("-l", unless="-i"),
    "clear-on-interrupt": True,
}

# Tools

_GDB: Table = {
    **_USE_ITS_COMPLETION,
    **_NO_EXPANSION,
    "import-history": "${GDBHISTFILE:-~/.gdb_history}",
}
_GNUPLOT: Table = {
    **_REPLACE_ITS_EDITOR,  # Its own editor completes only file names.
    **_NO_EXPANSION,
    "break-chars": "(){}[],+-*/<>=!&^%#@\"';:|\\~?`",
    "complete-filenames": True,
    "remember": True,
    "multi-line-ext": ".gp",
    "highlight": "gnuplot",
    "repl-prompt": ["(gnuplot|multiplot)> $"],
    "import-history": "~/.gnuplot_history",
    "completion": [_files_after(r"""\b(load|call|save|cd|s?plot|output) +["']$""")],
}
_BC: Table = {
    **_NO_EXPANSION,
    "always-readline": True,  # GNU bc may have a line editor of its own.
    "self-editing": True,
    "break-chars": '(){}[],+-*/<>=!&^%";|',
    "quote-characters": '"',
    "remember": True,
    "highlight": "bc",
}
_DC: Table = {
    **_NO_EXPANSION,
    "quote-characters": "",
    "multi-line-ext": ".dc",
    "clear-on-interrupt": True,
}
_ED: Table = {  # ed has no word list, so TAB inserts a tab except where a file name fits.
    **_NO_EXPANSION,
    "quote-characters": "",
    "completion": [_files_after("^[0-9,;$.]*[eEfrwW]q? +$", append="")],
}
_ANY_PROTOCOL: Table = {
    **_NO_EXPANSION,
    "break-chars": "(){}[],<>=\"';|",
    "remember": True,
    "clear-on-interrupt": True,
}

PROFILES: dict[str, Table] = {
    "sqlite3": _SQLITE3, "sqlplus": _SQLPLUS, "psql": _PSQL, "mysql": _MYSQL, "mariadb": _MYSQL,
    "sbcl": _SBCL, "ecl": _ECL, "clisp": _CLISP, "clojure": _CLOJURE,
    "racket": _RACKET, "guile": _GUILE, "csi": _CHICKEN,
    **dict.fromkeys("scheme mit-scheme chez chezscheme petite".split(), _MIT_OR_CHEZ),
    "ocaml": _OCAML, "sml": _SML, "poly": _POLY, "ghci": _GHCI,
    "swipl": _SWIPL, "tclsh": _TCLSH, "dash": _DASH, "python": _PYTHON, "node": _NODE, "lua": _LUA,
    "gdb": _GDB, "gnuplot": _GNUPLOT, "bc": _BC, "dc": _DC, "ed": _ED,
    **dict.fromkeys("telnet netcat ncat nc nc.openbsd nc.traditional".split(), _ANY_PROTOCOL),
}  # fmt: skip
_OTHER_NAMES = {"clj": "clojure"}


def profile_name(command: str) -> str | None:
    """Return the name of the bundled profile for a command, or None if it has none.

    A version at the end of the command's name is ignored, as in python3.13.
    """
    names = command, command.rstrip("0123456789."), _OTHER_NAMES.get(command)
    return next((name for name in names if name in PROFILES), None)
