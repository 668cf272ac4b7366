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
        ("example-after.txt", "HP-67", "31 25 13, 71, 02, 81, 35 22"),
        ("example-joins.txt", "HP-25", "23 02, 15 02, 24 02, 61"),
        ("instructions-before.txt", "HP-25", "24 01, 24 02, 51, 24 03, 61, 13 00"),
        ("sig-names.txt", "HP-67", "31 25 12, 21, 35 22, 31 25 13, 35 21, 35 22"),
        ("flag-names.txt", "HP-67", "31 25 11, 35 51 01, 35 61 02, 35 22"),
        ("name-first.txt", "HP-25", "24 03, 23 04, 15 01, 13 00"),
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
        ("cell-per-line.txt", "HP-67", "lines of their own"),
        ("cell-per-line-names.txt", "HP-67", "lines of their own"),
        ("extra-column.txt", "HP-67", "take out the column"),
        ("extra-column-bytes.txt", "HP-67", "take out the column"),
        ("name-first-wrong.txt", "HP-67", "33 07 are STO 7"),
        ("ragged-dump.dat", None, "x11-calc dump"),
        ("run-on-heading.txt", "HP-25", "one line|line break|same line"),
        ("run-on-bad-keycode.txt", "HP-25", "keycode|one line|line break|same line"),
    ],
)
def test_a_sample_that_cannot_be_read_safely_is_refused(name, model, cause):
    with pytest.raises(RpnError) as caught:
        read_listing(SAMPLES / name, model)
    assert re.search(cause, str(caught.value).splitlines()[0].split(": ", 1)[1])
