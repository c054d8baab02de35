"""Decides who will read the next line: the REPL, or a program that is asking for data.

Enter, TAB, indentation, colours, `!` and Ctrl-C all ask here. When we cannot tell, the answer is
"a program", because a line is then sent just as a bare terminal would send it.

A prompt is judged by the first of these rules that fits.

1. It is the REPL's if it matches --debugger-prompt or --repl-prompt. This holds whether or not we
   are editing at the time.
2. If no pattern has matched in this run, the user has a prompt of their own, and the first prompt
   that is answered is taken for it. A question such as a login's `user: ` gives way to the next
   prompt, and a command that sets the prompt starts this rule afresh.
3. It asks for the rest of a statement if it matches --continue-prompt, or if the REPL has been
   sent an unfinished one.
4. It is the REPL's if it ends as the user's own prompt does: `CL-USER> ` and then `SHOP> `.
5. Any other prompt is a program's. Until the REPL's own has been seen, TAB still completes there.

Rules 2 and 4 are off under --no-first-prompt, and when the command line runs a script. A script
also turns off the profile's patterns for a bare sign such as `> `, which it may well print itself.

With no prompt on show, the REPL is reading if it has prompted and been sent no code since, if it
is not known to prompt at all, or if it is still at work, so that the line is typed ahead.
"""

import re
from collections.abc import Callable, Iterable

from ...features.multiline.syntax import Reader
from ..config.options import Options
from .child_state import ChildState, InputMode
from .events import AT_WORK, Activity
from .open_statement import OpenStatement
from .output.scanner import OutputScanner

# These set the prompt in sqlite3, psql, mysql, sqlplus, tclsh, the shells and Python. They serve
# where no profile says more, as behind ssh.
_USUAL_PROMPT_COMMANDS = r"""(?ix) ^ \s*+
    (?: \.prompt | \\set \s+ prompt1 | prompt | set \s+ sqlp\w*
    | set \s+ tcl_prompt1 | (?:export \s+)? ps1 (?==) | .*? \b sys\.ps1 (?=\s*+=) ) [\s=]"""
# Such a command is looked for in this many characters at the start of a line.
_START_OF_LINE = 1000


class PromptDetector:
    """Follows the child's prompts and the lines that it is sent, and says who is reading."""

    def __init__(
        self,
        options: Options,
        child_state: ChildState,
        scanner: OutputScanner,
        look_at_child: Callable[[], Activity],
    ) -> None:
        self._options = options
        self._child_state = child_state
        self._scanner = scanner
        self._look_at_child = look_at_child
        self.statement = OpenStatement(options.language, options.make_language)
        self._is_script = options.runs_script and not options.is_on_by_user(Options.continue_)
        self._trusts_own_prompt = options.first_prompt and not self._is_script
        self._users_patterns = options.texts_by_user(Options.repl_prompt)

        # These are the first and the latest of the user's own prompts, which no pattern matches.
        self._own_prompts: list[str] = []
        self._own_prompt_is_raw = False
        self._own_answers = 0
        self._has_set_prompt = False  # True once a command that sets the prompt has been sent.
        self._has_seen_repl = False
        self._has_seen_pattern = False
        self._follows_pattern = False  # True if a pattern matched the last main prompt answered.
        self._has_answered_pattern = False
        # This other prompt reads code for now, as Prolog's `|: ` does after `[user].`.
        self._prompt_for_code: str | None = None

        self._has_prompted = False  # True if the REPL has prompted since the last line was sent.
        self.is_repls_turn = False  # True if it has prompted and been sent no code since.
        self._is_in_passed_line = False
        self._activity: Activity | None = None
        self._judged_for: object = None
        self._verdict: Reader | None = None
        self._is_named = False
        self._debugger_level: str | None = None

    # Events

    def update(self) -> None:
        """Take in the child's latest output and modes."""
        self._activity = self._child_state.snapshot.activity
        if self.is_at_repl_prompt:
            self._has_seen_repl = self._has_prompted = self.is_repls_turn = True
            self._has_seen_pattern |= self.is_at_named_prompt and self.debugger_level is None

    def note_line_sent(self, line: str) -> None:
        """Record a line that is being sent. Call this while its prompt is still shown."""
        is_secret = self._child_state.mode is InputMode.SECRET
        if is_secret or self.reader in (Reader.PROGRAM, Reader.UNKNOWN):
            self._note_answer()
            self.is_repls_turn = False
        else:
            self._note_code(line)
        self._has_prompted = False
        self._judged_for = None

    def note_keys_passed(self, keys: bytes) -> None:
        """Record keys that went straight to the child's own editor.

        We can still learn from the prompt that they answer, though we cannot see the line.
        """
        if not self._is_in_passed_line:
            self._note_answer()
        self._is_in_passed_line = not keys.endswith((b"\r", b"\n"))
        self.note_input_abandoned()

    def note_input_abandoned(self) -> None:
        """Forget who was reading, after Ctrl-C or an end of file. The next prompt will tell."""
        self.statement.abandon()
        self._has_prompted = self.is_repls_turn = False
        self._judged_for = None

    def _note_code(self, line: str) -> None:
        if self.is_at_repl_prompt and self._prompt != self._prompt_for_code:
            self._prompt_for_code = self._prompt_that_reads_code_after(line)
        self._note_answer()
        if self._has_prompted:
            self.statement.note_prompt()
        commands = self._options.prompt_command or [_USUAL_PROMPT_COMMANDS]
        if _matches(commands, line[:_START_OF_LINE]):
            self._own_prompts = []
            self._has_set_prompt = True
            self._has_seen_pattern = self._follows_pattern = False
        has_code = self.statement.add_line(line)
        self.is_repls_turn &= not has_code and not self.statement.is_open

    def _prompt_that_reads_code_after(self, line: str) -> str | None:
        return self.statement.language.prompt_for_code(line) if self._options.language else None

    def _note_answer(self) -> None:
        """Learn the usual prompt from the one that is being answered.

        Until it is answered, an unfinished line may be ordinary output.
        """
        prompt = self._prompt
        if not prompt or self._child_state.mode is InputMode.SECRET:
            return
        if self.is_at_named_prompt:
            self._has_answered_pattern = True
            if self.debugger_level is None:
                self._note_main_pattern(prompt)
        elif self._is_first_prompt(prompt):
            self._own_prompts = [prompt, prompt]
            self._own_prompt_is_raw = self._child_state.is_raw
            self._own_answers = 1
        elif self._own_prompts and self.is_at_usual_prompt and prompt != self._prompt_for_code:
            if self.is_at_repl_prompt:
                self._own_prompts[-1] = prompt
                self._follows_pattern = False
            self._own_answers += 1
        self._judged_for = None

    def _note_main_pattern(self, prompt: str) -> None:
        if not _matches(self._users_patterns, self._scanner.prompt):
            self._follows_pattern = True
            if self._own_answers < 2:  # The earlier prompt was a question from an init file.
                self._own_prompts = []
        elif self._options.language:
            self._follows_pattern = True
        elif not self._own_prompts:
            self._own_prompts = [prompt, prompt]
            self._own_prompt_is_raw = self._child_state.is_raw

    # Queries

    @property
    def reader(self) -> Reader:
        """Who will read the next line, by the rules at the top of this module."""
        verdict = self._judge()
        if self.is_repls_turn and verdict in (None, Reader.CONTINUATION):
            return Reader.REPL  # A blank line or a comment does not begin a statement.
        if verdict is Reader.PROGRAM and not (self._has_seen_repl or self._is_script):
            return Reader.UNKNOWN
        if verdict is not None:
            return verdict
        if self._is_script and not self._has_seen_pattern:
            return Reader.PROGRAM
        if self.statement.is_open and (self._is_known_to_prompt or self.are_prompts_unseen):
            return Reader.CONTINUATION
        if not (self._options.language and self._is_known_to_prompt) or self._is_at_work():
            return Reader.REPL
        return Reader.PROGRAM

    @property
    def is_at_repl_prompt(self) -> bool:
        """True if the REPL's main prompt, or its debugger's, is shown."""
        return self._judge() is Reader.REPL

    @property
    def is_at_named_prompt(self) -> bool:
        """True if the prompt matches one of the REPL's prompt patterns, so that it is no guess."""
        return self._judge() is Reader.REPL and self._is_named

    @property
    def is_at_usual_prompt(self) -> bool:
        """True if the prompt is the one at which the child usually reads, be it REPL or script."""
        prompt = self._prompt
        if self.is_at_repl_prompt or (self._child_state.is_in_editor and bool(prompt)):
            return True
        return bool(prompt) and (prompt in self._own_prompts or self._is_first_prompt(prompt))

    @property
    def continues_entry(self) -> bool:
        """True if the prompt matches --continue-prompt, so that a line joins the entry before it.

        A program that the REPL runs may print the same prompt. So a profile's pattern does not
        count in a script, or if the statement before is known to be finished.
        """
        prompt = self._scanner.prompt
        if self.is_at_named_prompt or not (prompt or self.statement.is_open):
            return False
        if _matches(self._options.texts_by_user(Options.continue_prompt), prompt):
            return True
        may_go_on = self.statement.is_open or not self._options.language
        return may_go_on and not self._is_script and _matches(self._options.continue_prompt, prompt)

    @property
    def is_at_named_question(self) -> bool:
        """True if the prompt matches --question-prompt, so that the answer is not remembered."""
        prompt = self._scanner.prompt
        return bool(prompt) and _matches(self._options.question_prompt, prompt)

    @property
    def has_been_answered(self) -> bool:
        """True if the prompt that is shown has been answered before, and has come back."""
        return self._prompt in self._own_prompts

    @property
    def debugger_level(self) -> str | None:
        """The part of a debugger's prompt that tells its depth, or None at any other prompt."""
        self._judge()
        return self._debugger_level

    @property
    def is_ahead_of_prompt(self) -> bool:
        """True if a line sent now would reach the child before it has asked for one."""
        if self._scanner.prompt or self.is_repls_turn or self.statement.is_open:
            return False
        return self._is_known_to_prompt or self._is_at_work()

    @property
    def are_prompts_unseen(self) -> bool:
        """True if the child's prompts go down a pipe, so that we never see them."""
        has_seen_one = self._has_answered_pattern or self._own_answers or self._scanner.prompt
        return self._child_state.is_output_piped and not has_seen_one

    def describe(self) -> str:
        """Say what the prompt is taken for and why, without quoting it."""
        verdict = self._judge()
        if verdict is None:
            return "none"
        if verdict is Reader.REPL and self._is_named:
            return "the REPL's, by a pattern" if self.debugger_level is None else "the debugger's"
        if verdict is Reader.REPL:
            return "the REPL's, because it is the first prompt or ends as that does"
        return "for more of a statement" if verdict is Reader.CONTINUATION else "a program's"

    # Judging a prompt

    @property
    def _prompt(self) -> str:
        """The prompt with each number replaced by 0, so that `In [1]` and `In [2]` are equal."""
        return re.sub(r"\d+", "0", self._scanner.plausible_prompt)

    @property
    def _is_known_to_prompt(self) -> bool:
        return self._has_answered_pattern or self._own_answers > 1

    def _is_at_work(self) -> bool:
        self._activity = self._activity or self._look_at_child()
        return self._activity in AT_WORK

    def _judge(self) -> Reader | None:
        """Return who reads at the prompt that is shown, or None if no prompt is shown."""
        situation = self._scanner.prompt, self._child_state.is_raw
        if situation != self._judged_for:
            self._judged_for = situation
            self._debugger_level = self._match_debugger(self._scanner.prompt)
            self._is_named = self._debugger_level is not None or self._is_main(self._scanner.prompt)
            self._verdict = Reader.REPL if self._is_named else self._judge_unnamed(self._prompt)
        return self._verdict

    def _judge_unnamed(self, prompt: str) -> Reader | None:
        if not prompt:
            return None
        if prompt == self._prompt_for_code:
            return Reader.REPL
        is_own = prompt in self._own_prompts or self._is_first_prompt(prompt)
        if is_own and self._trusts_own_prompt:
            return Reader.REPL
        asks_for_more = _matches(self._options.continue_prompt, self._scanner.prompt)
        if self.statement.is_open or (asks_for_more and not self._is_script):
            return Reader.CONTINUATION
        is_alike = self._trusts_own_prompt and self._ends_as_own_prompt(prompt)
        return Reader.REPL if is_alike else Reader.PROGRAM

    def _match_debugger(self, prompt: str) -> str | None:
        for pattern in self._options.debugger_prompt:
            found = re.search(pattern, prompt)
            if found and not self._may_be_a_scripts(pattern, prompt):
                return "".join(filter(None, found.groups()[:1])) if found.re.groups else found[0]
        return None

    def _is_main(self, prompt: str) -> bool:
        return any(
            re.search(pattern, prompt) and not self._may_be_a_scripts(pattern, prompt)
            for pattern in self._options.repl_prompt
        )

    def _may_be_a_scripts(self, pattern: str, prompt: str) -> bool:
        """Return True if a running script may have printed this prompt, which matches `pattern`.

        That is so if the pattern is the profile's and also matches a bare sign such as `> `.
        """
        is_profiles = pattern not in self._users_patterns
        return self._is_script and is_profiles and bool(re.search(pattern, prompt[-2:]))

    def _is_first_prompt(self, prompt: str) -> bool:
        """Return True if `prompt` should be taken for the user's own, by rule 2."""
        if self.statement.is_open or (self._has_seen_pattern and not self._users_patterns):
            return False
        if self._has_set_prompt:  # The user may well have chosen one that ends in a colon.
            return not self._own_prompts and not self._follows_pattern
        if _is_question(prompt):  # A question counts only if there are no patterns to go by.
            return not self._own_prompts and not self._options.repl_prompt
        if not self._own_prompts:
            return not self._follows_pattern
        return _is_question(self._own_prompts[0])

    def _ends_as_own_prompt(self, prompt: str) -> bool:
        """Return True if `prompt` ends with the same sign as the user's own prompt, by rule 4.

        A question does not count, and neither do signs alone, as in psql's `>> ` for data.
        """
        if not self._own_prompts or self._follows_pattern or _is_question(prompt):
            return False
        has_same_sign = prompt.rstrip()[-1] == self._own_prompts[0].rstrip()[-1]
        if not self._options.language:
            return has_same_sign
        has_same_reader = self._child_state.is_raw == self._own_prompt_is_raw
        return has_same_sign and has_same_reader and bool(re.search(r"[\w/~]", prompt))


def _matches(patterns: Iterable[str], text: str) -> bool:
    return any(re.search(pattern, text) for pattern in patterns)


def _is_question(prompt: str) -> bool:
    return prompt.rstrip().endswith((":", "?"))
