"""Random cases of each kind. They steer clear of the differences in docs/readline.md."""

WORDS = [
    "select", "from", "a_b", "fooBar", "x", "42", "(car", "xs)", "[1,2]", "k=v", "--all", "t;",
    "src/main.c", "/usr/lib/x.so", "a.b.c", "café", "日本語", "данные", "Größe", "'q r'", "{a}",
]  # fmt: skip
ASCII_WORDS = [word for word in WORDS if word.isascii()]
VOCABULARY = [
    "select", "selection", "selector", "set", "show", "update", "user", "users", "café",
    "Setup", "SHOWN", "log_file", "log-filter", "Log_Level",
]  # fmt: skip

# Commands without a default key get one of these: C-x and a letter.
UNBOUND = dict(
    zip(
        "abcdfghijklmnopqstuvw",
        """kill-whole-line kill-region copy-region-as-kill copy-forward-word copy-backward-word
        forward-backward-delete-char unix-filename-rubout overwrite-mode universal-argument
        history-search-backward history-search-forward history-substring-search-backward
        history-substring-search-forward fetch-history menu-complete menu-complete-backward
        delete-char-or-list non-incremental-reverse-search-history-again
        non-incremental-forward-search-history-again vi-fword vi-bword""".split(),
        strict=True,
    )
)
EXTRA_KEYS = "".join(f'"\\C-x{letter}": {name}\n' for letter, name in UNBOUND.items())


def key_of(*names):
    return ["\x18" + letter for letter, name in UNBOUND.items() if name in names]


def phrase(rng, words=WORDS):
    return rng.choice([" ", " ", "  "]).join(rng.choices(words, k=rng.randint(1, 5)))


def phrases(rng, words=WORDS):
    return [phrase(rng, words) for _ in range(rng.randint(1, 6))]


def fragment(rng, words):
    return rng.choice(words)[: rng.randint(1, 3)]


def switches(rng, *names):
    return "".join(f"set {name} on\n" for name in names if rng.random() < 0.3)


def counted(rng, key):
    count = rng.choice(["2", "3", "12", "0", "-", "-2"])
    return f"\x1b{count}{key}" if rng.random() < 0.2 else key


def emacs(rng):
    plain = [
        *"\x00\x19\x1f", "\x18\x18", "\x1by", "\x19\x1by", "\x1br", "\x1b\\", "\x1d ", "\x1b\x1de",
        "\x18jz", "\x18j\x18j\x02", "\x18j3\x06", "\x16\x01", "\x1b\t", "\x1b[200~p q\x1b[201~",
        *key_of("kill-whole-line", "kill-region", "copy-region-as-kill", "overwrite-mode"),
        *key_of("copy-forward-word", "copy-backward-word", "forward-backward-delete-char"),
        *key_of("unix-filename-rubout", "vi-fword", "vi-bword"),
    ]  # fmt: skip
    countable = [
        *"\x01\x02\x05\x06\x08\x0b\x14\x15\x17\x7fz", "\x1b[3~", "\x1b[D", "\x18\x7f", "\x1b\x7f",
        *("\x1b" + letter for letter in "bfdtulcB"), "\x1de",
    ]  # fmt: skip

    def named():
        name = rng.choice([
            "backward-word", "Kill-Line", "transpose-c\t", "upc ", "beg\tl\t", "kill-w\to\t",
            "undo", "yank", "unix-word-rubout", "x\x7fbackward-char",
            "backward-ch", "",
        ])  # fmt: skip
        # Readline's C-w and C-u would put what they erase of the name on the kill ring.
        return counted(rng, "\x1bx" + name + rng.choice("\r\r\r\n\x07"))

    def one():
        kind = rng.random()
        if kind < 0.1:
            return rng.choice(WORDS)
        if kind < 0.14:
            return named()
        return rng.choice(plain) if kind < 0.4 else counted(rng, rng.choice(countable))

    keys = [phrase(rng), *(one() for _ in range(rng.randint(1, 10)))]
    if "\x18i" in keys:
        # In overwrite mode, Readline's C-v inserts.
        keys = [key for key in keys if key != "\x16\x01"]
    if rng.random() < 0.1:
        recorded = "".join(rng.choices([*"\x01\x02\x06\x14\x17", "\x1bb", "\x1bu"], k=2))
        keys += [f"\x18({recorded}\x18)", "\x18e"]
    return {"inputrc": EXTRA_KEYS, "keys": keys}


def recall(rng):
    # Some of Readline's positions count bytes, so those commands get ASCII.
    is_ascii = rng.random() < 0.6
    words = ASCII_WORDS if is_ascii else WORDS
    history = phrases(rng, words)
    variables = switches(rng, "revert-all-at-newline", "search-ignore-case")

    def wanted():
        entry = rng.choice(history)
        start = rng.choice([0, 0, rng.randrange(len(entry))])
        text = entry[start : start + rng.randint(1, 3)]
        return rng.choice([text, text, text, text.swapcase(), fragment(rng, words)])

    def isearch():
        steps = "".join(rng.choices("\x12\x12\x12\x17\x19e", k=rng.randint(0, 2)))
        if rng.random() < 0.1:
            # Rubout after a failure makes Readline skip the entry on show, so this one matches.
            return "\x1b>\x12" + rng.choice(history)[:2] + "\x7f\n"
        if rng.random() < 0.25:
            # A forward search that fails leaves Readline's cursor at an offset from another line.
            start = rng.choice(["\x13" + wanted(), "\x12" + wanted() + "\x13"])
            return start + "\x13" * rng.randint(0, 2) + rng.choice("\x01\x05\x07")
        ending = rng.choice(["\x07", "\n", "\x05", "\x06", "\x01", "\x1b[D", "\x0b"])
        return "\x12" + wanted() + steps + ending

    def typed_search():
        start = rng.choice(["", "", "", "", "^", "z\x7f", "z z\x15", "zz\x17", "\x11", "\x16"])
        text = rng.choice([start + wanted()] * 5 + [""])
        return rng.choice(["\x1bp", "\x1bp", "\x1bn"]) + text + rng.choice("\r\r\r\r\x07")

    def stepping_search():
        # A substring search with too high a count leaves Readline's cursor off the match.
        keys = ["\x18k", "\x18k", "\x18k", "\x18l", "\x1b2\x18k"]
        if is_ascii and rng.random() < 0.5:
            keys = ["\x18m", "\x18m", "\x18n"]
        steps = rng.choices(keys, k=rng.randint(1, 3))
        return rng.choice(["", wanted(), wanted()]) + "".join(steps)

    def move():
        return rng.choice(
            [*"\x10\x10\x0e", "\x1b[A", "\x1b[B", "\x1b<", "\x1b>", "\x1b2\x10", "\x1b2\x0e"]
        )

    def edit():
        yanks = ["\x1b.", "\x1b.\x1b.", "\x1b\x19", "\x1b0\x1b.", "\x1b2\x1b\x19"]
        return rng.choice(
            [rng.choice(yanks), fragment(rng, words), rng.choice("\x01\x02\x17\x0b\x7f")]
        )

    def other():
        return rng.choice([*"\r\r\x0f", "\x18o", "\x18t", "\x18u", *["\x18\x18"] * is_ascii])

    searches, style = [isearch, typed_search, stepping_search], rng.random()
    if style < 0.1 and is_ascii:
        # Readline keeps a stale column across searches and accepted lines.
        variables += "set history-preserve-point on\n"
        keys = [rng.choice([move, edit])() for _ in range(rng.randint(2, 7))]
    elif style < 0.3:
        # Readline drops an edited entry's undo list when a move or search from it fails.
        keys = [rng.choice([edit, *searches])()]
        keys += [rng.choice([move, isearch, typed_search])() for _ in range(rng.randint(0, 2))]
        keys = [key.replace("\x0b", "\x05") for key in keys]
        keys += [rng.choice(["", edit()])]
        keys += rng.choices(["\x1f", "\x1f", "\x1br"], k=rng.randint(1, 2))
        keys += [rng.choice(["", move()])]
    else:
        makers = [*searches, move, move, edit, edit, other]
        keys = [rng.choice(makers)() for _ in range(rng.randint(1, 7))]
    return {"inputrc": EXTRA_KEYS + variables, "history": history, "keys": keys}


def vi(rng):
    # Readline's vi words are ASCII, so a case has either word motions or other scripts.
    is_ascii = rng.random() < 0.8
    words = ASCII_WORDS if is_ascii else WORDS
    moves = "hlwWbBeE|" if is_ascii else "hlWBE"
    # Readline's r and ~ feed the kill ring, so a case has either them or p.
    puts = rng.random() < 0.5

    def count():
        return rng.choice(["", "", "", "", "2", "3", "12"])

    def character_search():
        return count() + rng.choice("fFtT") + rng.choice("es a.")

    def motion():
        if rng.random() < 0.25:
            return character_search()
        return rng.choice([count() + rng.choice(moves)] * 4 + [*"0$^"])

    def typing():
        # After an insertion that is empty or ends in a rubout, Readline's . stays in insert mode.
        return rng.choice(["ab", "x y", "k=v"]) + "\x1b"

    def change():
        # Where the motion fails, what was to be typed runs as commands; Z and Q are unbound.
        return "c" + rng.choice([motion(), motion(), motion(), "c"]) + "ZQ\x1b"

    def again():
        return rng.choice(["", "", "", ".", ".", "2.", "0.", "u"])

    def small_change():
        if not puts:
            return count() + rng.choice(["~", "rz"]) + again()
        if rng.random() < 0.3:
            # Readline undoes a counted put copy by copy, so the line ends here.
            return "yl" + count() + rng.choice("pP") + rng.choice(["", ".", "2."]) + "i@\rab\x1b"
        return rng.choice(["", "", "Y"]) + rng.choice("pP") + rng.choice(["", "", "u"])

    def search():
        sign = rng.choice("//?")
        # Readline's n goes backward even after ?.
        repeats = rng.choices("nN", k=rng.randint(0, 2) * (sign == "/"))
        return sign + fragment(rng, words) + "\r" + "".join(repeats)

    makers = [
        motion,
        motion,
        # Readline's d% leaves a closing bracket, and with no bracket takes a character.
        lambda: rng.choice(["%", "0%", motion(), motion()]),
        lambda: character_search() + "".join(count() + rng.choice(";;,") for _ in "12"),
        lambda: rng.choice(["d", "d", "y", "2d"]) + motion() + again(),
        # Where a backward ; or , does not move, Readline's operators still take a character.
        lambda: rng.choice("ft") + rng.choice("esa.") + rng.choice(["d;", "y;", "d2;"]) + again(),
        # Readline's . after c does not save the text that it replaces, so p cannot follow.
        lambda: change() + again() * (not puts),
        lambda: count() + rng.choice(["x", "X", "dW"]) + again(),
        small_change,
        lambda: rng.choice(["D", "dd", "yy", "Y"]) + again(),
        lambda: rng.choice(["u", "u", "U", "ma", "`a", "d`a"]),
        lambda: rng.choice("iaIA" + "R" * is_ascii) + typing() + again(),
        lambda: rng.choice(["s", "S", "2s"]) + typing() + again() * (not puts),
        lambda: rng.choice(["_", "2_", "K"]) + "ZQ\x1b" + rng.choice(["", "u", ".Z\x1b"]),
        lambda: rng.choice("iaAC") + rng.choice(words) + "\x1b",
        lambda: rng.choice(["k", "k", "j", "2k", "G", search(), search()]),
    ]
    keys = [phrase(rng, words) + "\x1b"]
    # Readline's G with a count cannot go to a newer entry, so it comes first or not at all.
    keys += ["2G"] * (rng.random() < 0.05)
    keys += [rng.choice(makers)() for _ in range(rng.randint(1, 7))]
    settings = 'set editing-mode vi\nset keymap vi-command\n"K": yank-last-arg\n'
    settings += switches(rng, "search-ignore-case")
    return {"inputrc": settings, "history": phrases(rng, words), "keys": keys}


def completion(rng):
    variables = switches(
        rng,
        *("show-all-if-ambiguous", "show-all-if-unmodified"),
        *("skip-completed-text", "menu-complete-display-prefix"),
        *("completion-ignore-case", "completion-map-case"),
    )
    actions = ["\t", "\t", "\x1b*", "\x1b?", "\x18p", "\x18p", "\x18q", "\x18s", "\x02", "\x1f"]
    keys = ["go"]
    # Readline closes any quote just before the word, even a closed one, so a quote comes last.
    for opening in [rng.choice("  =("), rng.choice([" ", ' "', " '"])][rng.randint(0, 1) :]:
        word = rng.choice(VOCABULARY)
        word = rng.choice([word, word, word, word.upper(), word.replace("_", "-")])
        typed = word[: rng.randint(1, len(word))]
        if "map-case" in variables and "log-fil".startswith(typed.lower().replace("_", "-")):
            # Readline would cut the word back to the matches' common prefix.
            typed = typed[:3]
        keys += [opening + typed, *rng.choices(actions, k=rng.randint(1, 4))]
    quotes = rng.choice(["", "\"'"])
    return {"inputrc": EXTRA_KEYS + variables, "words": VOCABULARY, "quotes": quotes, "keys": keys}


def inputrc(rng):
    spellings = {
        "\x14": ['"\\C-t"', '"\\024"', '"\\x14"', "Control-t", "C-T", "CTRL-t", "\\C-t"],
        "\x0f": ['"\\C-O"', "control-o", "c-o", "\\C-o"],
        "\t": ["TAB", "Tab", '"\\t"', "C-i", "\\C-i"],
        "\x7f": ["Rubout", "DEL", '"\\d"', '"\\C-?"'],
        "%": ["%", '"%"', '"\\45"'],
        "\x18z": ['"\\C-xz"', '"\\030z"'],
        "\x1b[15~": ['"\\e[15~"', '"\\033[15~"'],
    }
    actions = [
        "backward-word", "Beginning-Of-Line", "kill-whole-line", "upcase-word # loud",
        "history-search-backward", "yank-last-arg", '"a b"', "'\\\\\\''", '"\\C-a(\\C-e)"',
        '"é→" x',
    ]  # fmt: skip
    tests = [
        "mode=emacs", "mode=vi", "term=xterm", "term=XTERM-256color", "term=rxvt", "Demo", "Bash",
        "version >= 8.3", "version == 8.2", "version < 9", "editing-mode == vi",
        "search-ignore-case == on", "force-meta-prefix != on",
    ]  # fmt: skip
    settings = [
        "editing-mode vim", "editing-mode VI", "editing-mode vi-insert", 'editing-mode "vi"',
        "editing-mode emacs", "editing-mode emacsen", "editing-mode v", "keymap emacs-standard",
        "keymap vi-insert", "keymap nowhere", "Search-Ignore-Case On", "search-ignore-case",
        "search-ignore-case yes", "force-meta-prefix 1", "no-such-variable on",
    ]  # fmt: skip
    pressed = rng.sample(list(spellings), 3)

    def binding():
        key = rng.choice(spellings[rng.choice(pressed)])
        return key + rng.choice([": ", ": ", ":", ":\t", " "]) + rng.choice(actions)

    def statement():
        kind = rng.random()
        if kind < 0.2:
            return f"$if {rng.choice(tests)}\n  {binding()}\n$else\n{binding()}\n$endif"
        return (
            rng.choice(["set ", "SET  ", "\tset\t"]) + rng.choice(settings)
            if kind < 0.5
            else binding()
        )

    text = "".join(statement() + "\n" for _ in range(rng.randint(1, 5)))
    # Both modes bind the sequences, because Readline types the tail of one that is not bound.
    fallback = "".join(
        f'set keymap {name}\n"\\e[15~": "?"\n"\\C-xz": "!"\n' for name in ("vi-insert", "emacs")
    )
    keys = [phrase(rng), *rng.choices(pressed, k=rng.randint(1, 4))]
    return {"inputrc": fallback + text, "history": phrases(rng), "keys": keys}


def expansion(rng):
    history = [
        "cp /usr/src/main.c /tmp/main.c.bak", "echo 'two words' \"and more\" last", "ls",
        "grep -n foo a.txt | sort >res.txt 2>&1", '(load "lib/util.scm")', "echo foo foo food",
        "a&&b; c||d $(e f) `g h` <(i j)", "open café/menü.pdf", "x\\ y z",
    ]  # fmt: skip
    events = ["!!", "!1", "!3", "!-1", "!-2", "!9", "!ec", "!cp", "!?foo?", "!?.c?", "!#", "!no"]
    words = ["", "", ":0", ":1", ":3", ":$", "$", ":^", "^", "*", ":*", ":1-2", ":-2", ":2*", ":1-"]
    words += [":%", ":2-$", "-", ":7", ":2-1"]
    modifiers = [":h", ":t", ":r", ":e", ":p", ":q", ":x", ":s/o/0/", ":gs/o/[&]/", ":&", ":g&"]
    modifiers += [":s,a,\\,,", ":s//y/", ":as/s//", ":z"]

    def piece():
        if rng.random() < 0.3:
            return rng.choice(["a", "!", "!=", "\\!!", "'", '"', "!$", "!*", "!^", "!:1", "(", ";"])
        chosen = rng.choices(modifiers, k=rng.choice([0, 0, 1, 1, 2]))
        return rng.choice(events) + rng.choice(words) + "".join(chosen)

    def line():
        if rng.random() < 0.1:
            return rng.choice(["^o^0", "^o^0^ tail", "^s^", "^^z", "^o^&&^:p"])
        return rng.choice([" ", " ", ""]).join(piece() for _ in range(rng.randint(1, 3)))

    return {"history": rng.sample(history, 4), "keys": [line() for _ in range(rng.randint(1, 2))]}


KINDS = {maker.__name__: maker for maker in (emacs, recall, vi, completion, inputrc, expansion)}
