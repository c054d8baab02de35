"""A custom command: M-i inverts the case of as many characters as its count says."""

from rlwrapy import Call, Console, Editor


def invert_case(editor: Editor, call: Call) -> None:
    line = editor.line
    start, end = sorted((line.point, max(line.point + call.count, 0)))
    line.replace(start, end, line.text[start:end].swapcase())
    if call.count < 0:
        line.point = start


def main() -> None:
    editor = Editor("invert")
    editor.add_command("invert-case", invert_case, r"\ei")
    editor.read_inputrc()  # after the command is added, so that the user can rebind it
    print(Console(editor).read_line("text> "))


if __name__ == "__main__":
    main()
