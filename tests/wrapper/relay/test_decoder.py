import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy.wrapper.relay.input.decoder import InputDecoder
from rlwrapy.wrapper.relay.input.pieces import Piece, PieceKind

TYPED = (PieceKind.KEYS, PieceKind.CLUMP)
REPLIES = [
    b"\x1b[12;40R", b"\x1b[?62;4c", b"\x1b[>41;388;0c", b"\x1b[?2026;2$y", b"\x1b[4;1$y",
    b"\x1b[0n", b"\x1b[8;24;80t", b"\x1b[?1u", b"\x1b[I", b"\x1b]11;rgb:1/2/3\x1b\\",
    b"\x1b]4;1;rgb:1/2/3\a", b"\x1bP>|Term(1)\x1b\\", b"\x1bP1$r0m\x1b\\", b"\x1b_Gi=31;OK\x1b\\",
]  # fmt: skip


def decoded(*reads, pause=0.001, expects_reply=False):
    """The pieces, with pasted lines as bytes, keys as text, and the others beside their kind."""
    decoder, now, pieces = InputDecoder(), 1.0, []
    for data in (*reads, None):
        later = now + (pause if data else 60)
        while (deadline := decoder.deadline(0.5, expects_reply)) is not None and deadline <= later:
            pieces += decoder.expire()
        now = later
        pieces += decoder.feed(data, now, expects_reply) if data else []
    return [
        data.decode() if kind in TYPED else data if kind is PieceKind.PASTED_LINE else (kind, data)
        for kind, data, _ in pieces
    ]


@pytest.mark.parametrize(
    ("burst", "pieces"),
    [
        (b"ab\r", ["ab", "\r"]),
        (b"ab\r\r", ["ab", "\r", "\r"]),
        (b"\rab", ["\r", "ab"]),
        (b"a\t\t\r", ["a", "\t", "\t", "\r"]),
        (b"a\tb", [b"a\tb"]),
        (b"a\t", ["a", "\t"]),
        (b"a\tb\r", [b"a\tb\r"]),
        (b"a\rb", [b"a\r", b"b"]),
        (b"a\n\nb\n", [b"a\n", b"\n", b"b\n"]),
        (b"a\r\n", [b"a\r\n"]),
        (b"\ra\rb", [b"\r", b"a\r", b"b"]),
        (b"\x12a\tb\r", ["\x12", b"a\tb\r"]),
        (b"a\rb\x01c\rd\r", [b"a\r", b"b", "\x01", b"c\r", b"d\r"]),
        (b"a\rb\x1b[0nc\r", [b"a\r", b"b", (PieceKind.REPLY, b"\x1b[0n"), b"c\r"]),
        (b"a\x1b[200~\x03\r\x1b[201~\r", ["a", (PieceKind.PASTE, b"\x03\r"), "\r"]),
        (b"\x1b[1;5C\x1bOA\x1bb", ["\x1b[1;5C", "\x1bOA", "\x1b", "b"]),
        (b"\x1b[c\x1b[1;2R", ["\x1b[c", "\x1b[1;2R"]),
        (b"\x1b[\x03", ["\x1b", "[", "\x03"]),
        (b"\x1b_a\x1b\\", ["\x1b", "_a", "\x1b", "\\"]),
        (b"\x1bP0x\r", ["\x1b", "P0x", "\r"]),
        (b"\x1b_", ["\x1b_"]),
    ],
)
def test_burst(burst, pieces):
    assert decoded(burst) == pieces


def test_what_comes_with_pauses_is_typed():
    assert decoded(b"a", b"\t", b"b", b"\r", b"c", b"\r", pause=0.02) == list("a\tb\rc\r")


def test_editing_key_long_ago_does_not_make_a_paste_typed():
    assert decoded(b"\x01", b"a\tb\r", pause=0.02) == ["\x01", b"a\tb\r"]


@pytest.mark.parametrize("key", ["a", "é", "\r", "\x01", "\x1b[A"])
def test_lone_key_is_never_held(key):
    assert InputDecoder().feed(key.encode(), 1) == [Piece(PieceKind.KEYS, key.encode())]


def test_tab_that_follows_text_typed_earlier_needs_no_wait():
    decoder = InputDecoder()
    decoder.feed(b"a", 1)
    assert decoder.feed(b"\t", 2) == [Piece(PieceKind.KEYS, b"\t")]


def test_line_of_a_paste_is_held_only_if_a_line_feed_may_follow():
    assert len(InputDecoder().feed(b"a\rb\r", 1)) == 2
    assert decoded(b"a\r\nb\r", b"\nc") == [b"a\r\n", b"b\r\n", b"c"]


def test_paste_split_after_its_first_characters_is_one():
    assert decoded(b"a", b"\r", b"b", b"\t") == ["a", b"\r", b"b\t"]
    assert decoded(b"\xc3", b"\xa9\rb") == ["é\r".encode(), b"b"]


def test_only_a_long_paste_or_one_that_is_cut_inside_a_line_may_have_gaps():
    assert decoded(b"a\rb", b"\tc", pause=0.05) == [b"a\r", b"b\tc"]
    assert decoded(b"a\r" * 600, b"b\t", pause=0.05)[-1] == b"b\t"
    assert decoded(b"a\r" * 6, b"b\t", pause=0.05)[-1] == "\t"
    assert decoded(b"a" * 1200, b"\r", b"b", pause=0.05)[-2:] == ["\r", "b"]


def test_a_slow_step_of_ours_is_no_pause():
    decoder = InputDecoder()
    decoder.feed(b"a\rb\r", 1)
    assert decoder.feed(b"c\t\r", 2) == [Piece(PieceKind.PASTED_LINE, b"c\t\r")]


@pytest.mark.parametrize("reply", REPLIES)
@pytest.mark.parametrize(("pause", "expects_reply"), [(0.2, False), (0.9, True)])
def test_reply_split_anywhere(reply, pause, expects_reply):
    for cut in range(1, len(reply)):
        reads = b"a" + reply[:cut], reply[cut:] + b"b"
        pieces = decoded(*reads, pause=pause, expects_reply=expects_reply)
        assert pieces == ["a", (PieceKind.REPLY, reply), "b"]


def test_string_that_has_begun_is_waited_for_longer_than_a_meta_key():
    assert decoded(b"\x1b]1", b"1;x\a", pause=0.9) == [(PieceKind.REPLY, b"\x1b]11;x\a")]
    assert decoded(b"\x1b_", b"G", pause=0.3) == ["\x1b_", "G"]


def test_what_could_be_a_key_is_a_reply_when_one_is_due():
    for reply in b"\x1b[1;2R", b"\x1b_ok\x1b\\":
        assert decoded(reply, expects_reply=True) == [(PieceKind.REPLY, reply)]


def test_lone_control_key_after_a_pause_ends_a_paste_that_has_no_end():
    assert decoded(b"\x1b[200~a", b"\x03", pause=0.2) == [(PieceKind.PASTE, b"a"), "\x03"]
    reads = b"\x1b[200~", b"a", b"\x03b", b"\x1b", b"[201~"
    assert decoded(*reads, pause=0.2) == [(PieceKind.PASTE, b"a\x03b")]
    assert decoded(b"\x1b[200~", b"\x03", b"\x1b[201~") == [(PieceKind.PASTE, b"\x03")]


@given(
    st.lists(
        st.binary(min_size=1).map(lambda b: bytes(b"a\t\r\n\x1b[O]1;_G\\\x03R"[x % 15] for x in b))
    )
)
def test_no_byte_is_lost(reads):
    pieces = decoded(*reads)
    data = [
        p.encode() if isinstance(p, str) else p if isinstance(p, bytes) else p[1] for p in pieces
    ]
    assert sorted(b"".join(data)) == sorted(b"".join(reads))


def test_held_text_does_not_wait_for_as_long_as_an_escape_behind_it():
    decoder = InputDecoder()
    decoder.feed(b"ab\x1b", 1)
    assert (decoder.deadline(0.5), decoder.expire()) == (1.01, [Piece(PieceKind.CLUMP, b"ab")])
    assert decoder.deadline(0.5) == 1.5
    assert (decoder.feed(b"[1", 1), decoder.deadline(0.5)) == ([], 1.5)


def test_line_ends_of_a_paste_are_learnt_from_its_lines():
    assert decoded(b"a\tb\r", b"\nc") == [b"a\tb\r\n", b"c"]
    assert decoded(b"a\n\n") == ["a", "\n", "\n"]
    assert decoded(b"a\rb\r", b"\r") == [b"a\r", b"b\r", b"\r"]
