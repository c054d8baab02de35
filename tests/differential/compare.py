"""Compare the engine with GNU Readline 8.3 on generated cases.

At length: python -m tests.differential.compare --cases 20000 [--seed N] [KIND...]
"""

import argparse
import json
import random
import subprocess
import sys
from pathlib import Path

from rlwrapy import Expander, ExpansionError, History
from tests.differential.cases import EXTRA_KEYS, KINDS
from tests.support.typist import Typist


class Oracle:
    def __init__(self):
        script = Path(__file__).with_name("oracle.py")
        self.process = subprocess.Popen(
            [sys.executable, script], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def __call__(self, case):
        print(json.dumps(case), file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())

    def close(self):
        self.process.communicate()


def ours(case):
    if case["kind"] != "expansion":
        typist = Typist(case["inputrc"], case["history"], case["words"])
        typist.editor.completer.quote_characters = case.get("quotes", "")
        return typist.type("".join(case["keys"])).wait().lines
    expander, results = Expander(History(case["history"])), []
    for line in case["keys"]:
        try:
            expansion = expander.expand(line)
            results.append([expansion.text, expansion.print_only])
        except ExpansionError:
            results.append(None)
    return results


def finished(case):
    """The case with keys at its end that show where the cursor is and accept the line."""
    ending = {"expansion": [], "vi": ["i@\r"]}.get(case["kind"], ["@\r"])
    return {**case, "keys": case["keys"] + ending}


def differs(oracle, case):
    theirs = oracle(finished(case))
    return theirs is not None and theirs != ours(finished(case))


def shrunk(oracle, case):
    for part in ("keys", "history", "keys"):
        for index in reversed(range(part == "keys" and case["kind"] == "vi", len(case[part]))):
            smaller = {**case, part: case[part][:index] + case[part][index + 1 :]}
            if differs(oracle, smaller):
                case = smaller
    lines = case["inputrc"].splitlines(keepends=True)
    for index in reversed(range(case["kind"] == "vi", len(lines))):
        rest = lines[:index] + lines[index + 1 :]
        smaller = {**case, "inputrc": "".join(rest)}
        if lines[index] not in EXTRA_KEYS and differs(oracle, smaller):
            case, lines = smaller, rest
    return case


def differences(oracle, kind, count, seed):
    for number in range(count):
        case = {"kind": kind, "inputrc": "", "history": [], "words": []}
        case.update(KINDS[kind](random.Random(f"{kind} {seed} {number}")))
        if differs(oracle, case):
            yield case


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=list(KINDS))
    parser.add_argument("--cases", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--show", type=int, default=5)
    options = parser.parse_args()
    oracle = Oracle()
    for kind in options.kinds:
        wrong = list(differences(oracle, kind, options.cases, options.seed))
        print(f"{kind}: {options.cases - len(wrong)} of {options.cases} agree")
        for case in (finished(shrunk(oracle, case)) for case in wrong[: options.show]):
            settings = case["inputrc"].replace(EXTRA_KEYS, "").splitlines()
            print(" ", case["keys"], case["history"], *settings, case.get("quotes", ""))
            print("     Readline", oracle(case), " rlwrapy", ours(case))
    oracle.close()


if __name__ == "__main__":
    main()
