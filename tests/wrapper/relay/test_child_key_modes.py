"""The keyboard modes that a child sets are undone for the shell, and redone for the child."""

import pytest

from rlwrapy.wrapper.relay.output.scanner import OutputScanner
from tests.support.terminal import job_control_shell


def scanner_after(codes):
    """The codes are separated by spaces, and each lacks its CSI."""
    scanner = OutputScanner()
    scanner.on_output("".join(f"\x1b[{code}" for code in codes.split()).encode(), 0)
    return scanner


def readable(codes):
    return codes.decode().replace("\x1b[", " ").strip()


@pytest.mark.parametrize("off", [">4m", ">4;m", ">4;0m", ">4;00m", ">04;0m", ">m", ">4n", "!p"])
def test_one_code_switches_modify_other_keys_off_however_often_it_was_set(off):
    scanner = scanner_after(f">4;1m >4;2m >4;2m {off}")
    assert not scanner.has_key_mode
    assert scanner.mode_codes(restoring=False) == b""
    assert scanner.mode_codes(restoring=True) == b""


@pytest.mark.parametrize(
    ("codes", "is_on", "undo", "redo"),
    [
        (">4;1m >4;2m", True, ">4m", ">4;2m"),
        (">4;2m <u", True, ">4m", ">4;2m"),
        (">4;2m >1;0m", True, ">4m", ">4;2m"),
        (">1u >4;0m", True, "<u", ">1u"),
        (">1u >3u", True, "<u <u", ">1u >3u"),
        (">1u >3u <2u", False, "", ""),
        (">1u >3u >5u <2u", True, "<u", ">1u"),
        (">1u <9u", False, "", ""),
        (">1u >u", False, "<u <u", ">1u >0u"),
        ("=1u =5;1u", True, "=0u", "=5u"),
        ("=1u =5u =u", False, "", ""),
        ("=1u =4;2u =1;3u", True, "=0u", "=4u"),
        ("=1u =0;2u", True, "=0u", "=1u"),
        ("=1u <u", False, "", ""),
        ("=1u >3u <u", True, "=0u", "=1u"),
        (">1u =0u", False, "<u", ">0u"),
        (">1u =3u <u", False, "", ""),
        (">1u ?1049h", False, "?1049l <u", ">1u ?1049h"),
        (">1u ?1049h >3u", True, "<u ?1049l <u", ">1u ?1049h >3u"),
        (">1u ?1049h <u ?1049l", True, "<u", ">1u"),
        ("?1049h >1u ?1049l", False, "", ""),
        ("?1049h >1u ?1049l ?1049h", True, "<u ?1049l", "?1049h >1u"),
        ("?1049h >4;2m ?1049l", True, ">4m", ">4;2m"),
    ],
)
def test_modes_are_followed_as_a_terminal_does(codes, is_on, undo, redo):
    scanner = scanner_after(codes)
    assert scanner.has_key_mode is is_on
    assert readable(scanner.mode_codes(restoring=False)) == undo
    assert readable(scanner.mode_codes(restoring=True)) == redo


def test_flags_are_cleared_for_a_child_that_pushes_without_end():
    undo = readable(scanner_after(">1u " * 1000).mode_codes(restoring=False))
    assert undo.endswith("<u =0u")
    assert undo.count("<u") < 100


def test_mode_that_vim_has_switched_off_does_not_come_back_with_fg(home):
    home.write("repl", r"printf '\033[>4;2m\033[>4;mdb> '; exec cat >got")
    t = job_control_shell(home, "sh repl").ready("db>").send("\x1a").sees("Stopped")
    t.send("fg\r").ends_with("db>").type("a\r").got("a")
    assert t.output.count(b"\x1b[>4;2m") == 1
