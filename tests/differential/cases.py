"""Random cases of each kind. They steer clear of the differences in docs/readline.md."""

WORDS = [
    "select", "from", "a_b", "fooBar", "x", "42", "(car", "xs)", "[1,2]", "k=v", "--all", "t;",
    "src/main.c", "/usr/lib/x.so", "a.b.c", "café", "日本語", "данные", "Größe", "'q r'", "{a}",
]  # fmt: skip
VOCABULARY = ["select", "selection", "selector", "set", "show", "update", "user", "users", "café"]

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


def phrase(rng):
    return rng.choice([" ", " ", "  "]).join(rng.choices(WORDS, k=rng.randint(1, 5)))


def phrases(rng):
    return [phrase(rng) for _ in range(rng.randint(1, 6))]


def fragment(rng):
    return rng.choice(WORDS)[: rng.randint(1, 3)]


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

    def one():
        kind = rng.random()
        if kind < 0.1:
            return rng.choice(WORDS)
        return rng.choice(plain) if kind < 0.4 else counted(rng, rng.choice(countable))

    keys = [phrase(rng), *(one() for _ in range(rng.randint(1, 10)))]
    if rng.random() < 0.1:
        recorded = "".join(rng.choices([*"\x01\x02\x06\x14\x17", "\x1bb", "\x1bu"], k=2))
        keys += [f"\x18({recorded}\x18)", "\x18e"]
    return {"inputrc": EXTRA_KEYS, "keys": keys}


def recall(rng):
    history = phrases(rng)

    def isearch():
        wanted = rng.choice(history)[: rng.randint(1, 3)]
        ending = rng.choice(["\x07", "\n", "\x05", "\x06", "\x01", "\x1b[D", "\x0b"])
        return "\x12" + wanted + "\x12" * rng.randint(0, 2) + ending

    makers = [
        isearch,
        lambda: rng.choice(["\x10", "\x10", "\x0e", "\x1b<", "\x1b>", "\x1b2\x10", "\x1b2\x0e"]),
        lambda: rng.choice(["\x1b.", "\x1b.\x1b.", "\x1b\x19", "\x1b0\x1b.", "\x1b2\x1b\x19"]),
        lambda: rng.choice([fragment(rng), *"\x01\x02\x17\x0b\x7f\r\r", "\x1b[A", "\x1b[B"]),
    ]
    searches = ["", "", "\x1bp" + fragment(rng) + "\r", "\x10\x0f", "\x18o", "\x1br"]
    searches += [
        rng.choice(["s", "fr", "a"]) + ("\x18" + letter) * rng.randint(1, 2) for letter in "km"
    ]
    variables = switches(rng, "revert-all-at-newline")
    keys = [rng.choice(makers)() for _ in range(rng.randint(1, 6))]
    keys += ["\x05\r", rng.choice(searches)]
    return {"inputrc": EXTRA_KEYS + variables, "history": history, "keys": keys}


def vi(rng):
    def count():
        return rng.choice(["", "", "", "2", "3"])

    def motion():
        if rng.random() < 0.25:
            return count() + rng.choice("fFtT") + rng.choice("es a.")
        return rng.choice([count() + rng.choice("hlwWbBeE|"), *"0$^;,%"])

    def maybe_again():
        return rng.choice(["", "", "."])

    makers = [
        motion,
        motion,
        lambda: rng.choice("ddy") + motion(),
        lambda: "c" + rng.choice([count() + rng.choice("hlwWbBeE"), *"0$^c"]) + "NEW\x1b",
        lambda: count() + rng.choice(["x", "X", "dw"]) + maybe_again(),
        lambda: rng.choice(["D", "dd", "yy", "Y", "u", "u", "U", "~", "rz", "p", "P", "ma", "`a"]),
        lambda: rng.choice("iaIAsSR") + rng.choice(["ab", "x y"]) + "\x1b" + maybe_again(),
        lambda: rng.choice("iaAC_") + rng.choice(WORDS) + "\x1b",
        lambda: rng.choice(["k", "k", "j", "2k", "G"]),
    ]
    keys = [phrase(rng) + "\x1b", *(rng.choice(makers)() for _ in range(rng.randint(1, 7)))]
    if rng.random() < 0.3:
        keys += [rng.choice("//?") + fragment(rng) + "\r", *rng.choices("nN", k=rng.randint(0, 2))]
    return {"inputrc": "set editing-mode vi\n", "history": phrases(rng), "keys": keys}


def completion(rng):
    variables = switches(
        rng,
        *("show-all-if-ambiguous", "show-all-if-unmodified"),
        *("skip-completed-text", "menu-complete-display-prefix"),
    )
    actions = ["\t", "\t", "\x1b*", "\x1b?", "\x18p", "\x18p", "\x18q", "\x18s", "\x02", "\x1f"]
    keys = ["go"]
    for _ in range(rng.randint(1, 2)):
        word = rng.choice(VOCABULARY)
        keys += [
            " " + word[: rng.randint(1, len(word))],
            *rng.choices(actions, k=rng.randint(1, 4)),
        ]
    return {"inputrc": EXTRA_KEYS + variables, "words": VOCABULARY, "keys": keys}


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


KINDS = {maker.__name__: maker for maker in (emacs, recall, vi, completion, expansion)}
