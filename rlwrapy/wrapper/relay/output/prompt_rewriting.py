"""Turning the child's prompt into the one that is shown: hooks, then -S, then -p."""

import re

from ....text import ESC, STYLE_CODE, without_escapes
from ...config.options import Options
from ...extensions.hooks import NOT_A_PROMPT, SessionHooks, rewritten


class PromptRewriter:
    def __init__(self, options: Options, hooks: SessionHooks) -> None:
        self._options, self._hooks = options, hooks
        self.delay, self.is_patient = options.wait_before_prompt
        self._strips_colour = options.ansi_colour_aware == "!"
        changes = options.substitute_prompt is not None or options.prompt_colour is not None
        self._is_asked = changes or self._strips_colour or self.is_patient

    @property
    def is_wanted(self) -> bool:
        return self._is_asked or bool(self._hooks.prompt)

    def is_certain(self, prompt: str) -> bool:
        """Whether this is known to be a prompt, so that there is no need to wait for silence."""
        only = self._options.only_cook
        return only is not None and only.confident and not self.is_patient and self._fits(prompt)

    def _fits(self, prompt: str) -> bool:
        only = self._options.only_cook
        return only is None or any(map(only.matches, (prompt, _as_seen(prompt))))

    def cooked(self, prompt: str) -> str | None:
        """None if the prompt is to be left alone."""
        if not self._fits(prompt):
            return None
        # Codes that switch the terminal's modes have done their work, and are not the prompt.
        prompt = re.sub(r"\x1b\[\?[0-9;]*[hl]", "", prompt).lstrip("\r")
        options, result = self._options, rewritten(self._hooks.prompt, prompt) or ""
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
    return without_escapes(prompt).rpartition("\r")[2]
