"""Reading always gives a result, and an edit that is half done spoils only its own line."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn.checking.check import check_reading
from rpn.listing import grammar
from rpn.reading import bundled_listings, parse_listing, read_data, read_text

TYPED = [*"#;:|=>{}() 0159.xé", "=>", "  ", "GTO ", "test", "\n"]


@st.composite
def half_done(draw, line):
    at = draw(st.integers(0, len(line)))
    typed = draw(st.sampled_from(TYPED))
    edits = [
        line[:at],
        line[at:],
        line[:at] + line[at + 1 :],
        line[:at] + typed + line[at:],
        f"{line[:at]}\n{line}",
        "",
    ]
    return draw(st.sampled_from(edits))


@settings(max_examples=300)
@given(st.sampled_from(sorted(bundled_listings())), st.data())
def test_no_half_finished_edit_loses_the_rest_of_a_bundled_listing(name, data):
    lines = bundled_listings()[name].read_text(encoding="utf-8").split("\n")
    whole = parse_listing("\n".join(lines))
    # Without `steps: 99`, a jump past step 49 is rightly a mistake too.
    edited = data.draw(
        st.sampled_from([number for number, line in enumerate(lines, 1) if line and line != "steps: 99"])
    )
    lines[edited - 1] = data.draw(half_done(lines[edited - 1]))
    added = lines[edited - 1].count("\n")
    reading = read_text("\n".join(lines))
    check_reading(reading)

    def is_kept(step):
        line = step.line + added * (step.line > edited)
        found = [each for each in reading.listing.steps if each.line == line]
        # A jump by name follows its name, which the edit may have moved or spoiled.
        return bool(found) and (bool(step.target) or found[-1].instruction.name == step.instruction.name)

    lost = [step.line for step in whole.steps if step.line != edited and not is_kept(step)]
    assert lost == [], lines[edited - 1]
    assert len(reading.listing.tests) >= len(whole.tests) - 1


def test_an_unreadable_step_holds_its_place_and_is_no_instruction():
    reading = read_text("model: HP-25\n01 STO 0\n02 SQR T T\n03 +\ntest\n    2 R/S =")
    assert [step.instruction.text for step in reading.listing.steps] == ["STO 0", "?", "+"]
    assert [(each.severity, each.line) for each in reading.problems] == [("error", 3), ("warning", 5)]


def test_a_column_counts_the_characters_of_the_original_text():
    (problem,) = read_text("\ufeffmodel: HP-25\n01\u200b\u200b\xa0FOO").problems
    assert (problem.line, problem.column, problem.source[problem.column - 1 :]) == (2, 6, "FOO")


@given(
    st.binary(max_size=40), st.sampled_from([b"", b"\xff\xfe", b"\x1b0\x020", b"model: HP-25\n01 +\n", b"<CardDataset"])
)
def test_any_bytes_give_a_listing_or_a_problem(data, start):
    reading = read_data(start + data, "upload")
    assert reading.listing or reading.problems[0].severity == "error"


@pytest.mark.parametrize(
    "damage", [lambda data: data[:-9] + bytes([data[-9] ^ 1]) + data[-8:], lambda data: data[:500]]
)
def test_a_damaged_cache_of_the_grammar_is_built_again(tmp_path, monkeypatch, damage):
    cache, build = tmp_path / "tables", grammar._parser.__wrapped__
    monkeypatch.setattr("rpn.cache.cache_file", lambda _name: cache)
    tree = build().parse("01 STO 0", start="numbered_line")
    damaged = damage(cache.read_bytes())
    cache.write_bytes(damaged)
    assert build().parse("01 STO 0", start="numbered_line") == tree
    assert cache.read_bytes() != damaged
    monkeypatch.setattr(grammar.Lark, "__init__", lambda *_, **__: pytest.fail("the sound cache was not used"))
    assert build().parse("01 STO 0", start="numbered_line") == tree
