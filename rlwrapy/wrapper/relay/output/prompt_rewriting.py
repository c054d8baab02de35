"""This module turns the child's prompt into the one that is shown.

Prompt hooks are applied first, then -S, and then -p. As in rlwrap, this is called cooking.
"""

import re

from ....text import ESC, STYLE_CODE, without_escapes
from ...config.options import Options
from ...extensions.hooks import NOT_A_PROMPT, SessionHooks, rewritten


class PromptRewriter:
    """Applies the hooks and options that change the child's prompt.

    - `delay` is the seconds of silence after which an unfinished line is taken for a prompt.
    - `is_patient` is True if such a line is not shown until then, as a negative -w asks.
    """

    def __init__(self, options: Options, hooks: SessionHooks) -> None:
        self._options = options
        self._hooks = hooks
        self.delay, self.is_patient = options.wait_before_prompt
        self._strips_colour = options.ansi_colour_aware == "!"
        changes = options.substitute_prompt is not None or options.prompt_colour is not None
        self._is_asked = changes or self._strips_colour or self.is_patient

    @property
    def is_wanted(self) -> bool:
        """True if any option or hook asks for prompts to be rewritten."""
        return self._is_asked or bool(self._hooks.prompt)

    def is_certain(self, prompt: str) -> bool:
        """Return True if the text is known to be a prompt, so that the delay can be skipped.

        That is so if it matches a pattern of -O that starts with `!`.
        """
        only = self._options.only_cook
        return only is not None and only.confident and not self.is_patient and self._fits(prompt)

    def _fits(self, prompt: str) -> bool:
        """Return True if the prompt matches the pattern of -O, or if there is no such pattern."""
        only = self._options.only_cook
        return only is None or any(map(only.matches, (prompt, _as_seen(prompt))))

    def cooked(self, prompt: str) -> str | None:
        """Return the prompt as hooks and options rewrite it, or None if it is to be left alone."""
        if not self._fits(prompt):
            return None
        # Codes that switch terminal modes have already taken effect, so they are left out.
        prompt = re.sub(r"\x1b\[\?[0-9;]*[hl]", "", prompt).lstrip("\r")
        options = self._options
        result = rewritten(self._hooks.prompt, prompt) or ""
        if result == NOT_A_PROMPT:
            return None
        if options.substitute_prompt is not None:
            result = options.substitute_prompt
        if self._strips_colour:
            result = re.sub(STYLE_CODE, "", result)
        if options.prompt_colour and result and not any(c in result for c in ESC + "\x01\x02"):
            result = f"{options.prompt_colour}{result}\x1b[0m"
        return result


def _as_seen(prompt: str) -> str:
    """Return the prompt's text after its last carriage return, without escape codes."""
    return without_escapes(prompt).rpartition("\r")[2]
