"""A plugin: rlwrapy --plugin examples/plugin.py COMMAND"""

import time

from rlwrapy import Call, Completion, Editor, Session


def insert_date(editor: Editor, call: Call) -> None:
    editor.line.insert(time.strftime("%Y-%m-%d"))


def setup(session: Session) -> None:
    session.editor.add_command("insert-date", insert_date, r"\C-xd")

    @session.on_history
    def forget_tokens(line: str) -> str | None:
        return None if "token" in line else line

    @session.on_prompt
    def name_the_command(prompt: str) -> str:
        return f"[{session.editor.name}] {prompt}"

    @session.on_complete
    def colours_after_paint(completion: Completion, matches: list[str]) -> list[str]:
        is_painting = completion.line.startswith("paint ")
        return completion.starting(["red", "green", "blue"]) if is_painting else matches
