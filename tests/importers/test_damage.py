"""Random programs, printed in every layout and then damaged, are never misread in silence."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn import parse_listing
from rpn.listing import ListingError
from rpn.machine import MODEL_NAMES, find_model
from tests.importers.layouts import FORMS, is_numbered, lines_in
from tests.listing.helpers import is_layout_note


def run_together(lines, at, _):
    return [*lines[:at], " ".join(lines[at : at + 2]), *lines[at + 2 :]]


def run_all_together(lines, at, _):
    return [*lines[:at], " ".join(lines[at:])]


def bullets(lines, _, draw):
    bullet = draw(st.sampled_from("•-*"))
    return [f"{bullet} {line}" for line in lines]


def letter_for_zero(lines, at, draw):
    zeros = [position for position, character in enumerate(lines[at]) if character == "0"]
    position = draw(st.sampled_from(zeros)) if zeros else None
    return [
        f"{line[:position]}O{line[position + 1 :]}" if index == at and zeros else line
        for index, line in enumerate(lines)
    ]


@st.composite
def programs(draw):
    model = find_model(draw(st.sampled_from(MODEL_NAMES)))
    return model, draw(st.lists(st.sampled_from(list(model.instructions.values())), min_size=4, max_size=12))


def as_written(program):
    return [(" ".join(each.keycodes), f"{each.shift} ".lstrip(), each.name) for each in program]


def assert_not_silently_wrong(lines, model, program, damaged):
    """`damaged` has the line numbers at which a warning counts."""
    try:
        listing = parse_listing("\n".join(lines), model=model.name)
    except ListingError:
        return
    is_warned = any(each.line in damaged and not is_layout_note(each) for each in listing.warnings)
    assert is_warned or list(listing.instructions) == program, "\n".join(lines)


@settings(max_examples=8)
@pytest.mark.parametrize("form", FORMS)
@given(programs())
def test_a_sound_program_is_read_rightly_or_questioned(form, drawn):
    model, program = drawn
    assert_not_silently_wrong(lines_in(form, as_written(program)), model, program, range(1, 13))


@settings(max_examples=24)
@pytest.mark.parametrize("form", FORMS)
@given(programs(), st.data())
def test_damage_is_read_through_or_reported_at_its_line(form, drawn, data):
    model, program = drawn
    damages = [bullets, letter_for_zero]
    # With no step numbers, nothing can show that a comment has swallowed the next step.
    if is_numbered(form) or not any(word in form for word in ("comment", "brackets")):
        damages += [run_together, run_all_together]
    damage, at = data.draw(st.sampled_from(damages)), data.draw(st.integers(0, len(program) - 1))
    lines = damage(lines_in(form, as_written(program)), at, data.draw)
    assert_not_silently_wrong(lines, model, program, range(1, 13) if damage is bullets else [at + 1])


@settings(max_examples=12)
@pytest.mark.parametrize("form", [form for form in FORMS if "{name" in form and "{co" in form])
@given(programs(), st.data())
def test_a_wrong_keycode_never_changes_a_step_in_silence(form, drawn, data):
    model, program = drawn
    steps, at = as_written(program), data.draw(st.integers(0, len(program) - 1))
    codes, prefix, name = steps[at]
    steps[at] = (f"{codes[:-1]}{(int(codes[-1]) + data.draw(st.integers(1, 9))) % 10}", prefix, name)
    assert_not_silently_wrong(lines_in(form, steps), model, program, [at + 1])
