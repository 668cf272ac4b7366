"""Files modelled on what people have published. Their answers are model-labelled."""

import re
from pathlib import Path

import pytest

from rpn import RpnError, read_listing

SAMPLES = Path(__file__).parent / "samples"


@pytest.mark.parametrize(
    ("name", "model", "keycodes"),
    [
        ("padded-register.txt", "HP-67", "31 25 12, 33 02, 32 54, 34 02, 61, 35 22"),
        ("zero-for-o.txt", "HP-25", "31, 23 51 02, 24 02, 13 00"),
        ("unused-gap.txt", "HP-25", "23 00, 15 02, 13 07, 13 00, 13 00, 13 00, 24 00, 51, 13 00"),
        ("bracketed-keys.txt", "HP-67", "31 25 12, 03, 61, 84"),
        ("hex-column.txt", "HP-67", "31 25 12, 03, 33 04, 71, 35 22"),
        ("x11-dump.dat", None, "23 01, 15 02, 24 01, 51, 02, 71, 14 74, 14 01"),
        ("teenix-card.hpp", None, "31 25 11, 03, 35 63, 35 22"),
        ("xml-card.hp67", None, "31 25 12, 33 02, 35 22"),
        ("panamatik.hp25", None, "25, 14 21, 23 51 02, 14 02"),
    ],
)
def test_a_sample_gives_its_steps_and_says_how_it_was_read(name, model, keycodes):
    listing = read_listing(SAMPLES / name, model)
    assert ", ".join(" ".join(each.keycodes) for each in listing.instructions) == keycodes
    assert any(re.search("read as|gap is filled", warning.message) for warning in listing.warnings)


@pytest.mark.parametrize(
    ("name", "model", "cause"),
    [
        ("run-on-numbers.txt", "HP-67", "one line|line break|same line"),
        ("run-on-comment.txt", "HP-67", "one line|line break|same line"),
        ("run-on-heading.txt", "HP-25", "one line|line break|same line"),
        ("run-on-bad-keycode.txt", "HP-25", "keycode|one line|line break|same line"),
    ],
)
def test_a_sample_that_cannot_be_read_safely_is_refused(name, model, cause):
    with pytest.raises(RpnError) as caught:
        read_listing(SAMPLES / name, model)
    assert re.search(cause, caught.value.problems[0].message)
