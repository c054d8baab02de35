import pytest

from tests.simulation.stories import Story


@pytest.mark.parametrize("first", range(0, 4000, 500))
def test_child_reads_what_was_entered_and_no_secret_is_kept(first):
    for seed in range(first, first + 500):
        try:
            Story(seed).check()
        except AssertionError as error:
            error.add_note(f"seed {seed}")
            raise
