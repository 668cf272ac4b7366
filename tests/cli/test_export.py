from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn import parse_listing, read_listing
from rpn.exporting import texts
from rpn.exporting.cards import card_files
from rpn.file_kinds import FileKind
from rpn.listing import Listing, Step
from rpn.machine import MODEL_NAMES, find_model
from rpn.reading import bundled_listings, read_data
from tests.cli.test_keys_and_run import rpn
from tests.importers.test_emulator_files import MINUS_TWO_AND_A_HALF_HUNDREDTHS, byte_of, teenix_side

FORMATS = [texts.markdown, texts.bbcode, texts.plain_ascii]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def export(text, output):
    Path("a.rpn").write_text(text, encoding="utf-8")
    return rpn("export", "a.rpn", "-o", output)


def unmasked(data):
    return bytes(byte ^ 0x55 for byte in data)


def test_a_teenix_card_has_the_records_that_its_format_describes():
    export("title: My card\nmodel: HP-67\ndisplay-format: ENG 3\nangle-mode: RAD\nflags-set: 0 3\nLBL A RTN", "a.hpp")
    register = (byte_of("HP-67", "RTN") + byte_of("HP-67", "LBL A")).zfill(14)
    mark, length, rest = unmasked(Path("a.hpp").read_bytes()).split(b"\r", 2)
    assert (mark, int(length)) == (b"NeWe", len(rest))
    assert rest.splitlines()[2:] == unmasked(teenix_side("3191340", [register])).splitlines()[4:]


def test_an_x11_card_has_a_header_four_lines_of_eight_and_a_sum():
    export("model: HP-67\nLBL A STO 1 x^2 RCL 1 + RTN", "a.crd")
    zeros = "0000000,"
    assert Path("a.crd").read_text().split() == [
        "3100222,",
        f"000e377,10291fa,{zeros * 6}",
        *[zeros * 8] * 3,
        "4137793,",
    ]


@pytest.mark.parametrize(("output", "sides"), [("a.hpp", ["a_1.hpp", "a_2.hpp"]), ("a.crd", ["a-1.crd", "a-2.crd"])])
def test_a_long_program_takes_two_sides(output, sides):
    assert rpn("export", "loan-hp67", "-o", output).stdout.split() == [
        f"{sides[0]}:",
        "written",
        f"{sides[1]}:",
        "written",
    ]
    for side in sides:
        assert read_listing(side).instructions == read_listing("loan-hp67").instructions


def test_a_card_that_is_read_and_written_again_has_the_same_records():
    Path("data.hpp").write_bytes(teenix_side("1191340", [MINUS_TWO_AND_A_HALF_HUNDREDTHS]))
    assert rpn("export", "data.hpp", "-o", "b.crd").exit_code == rpn("export", "b.crd", "-o", "c.hpp").exit_code == 0
    old, new = (unmasked(Path(name).read_bytes()).splitlines()[5:] for name in ("data.hpp", "c.hpp"))
    assert old == new


def test_registers_alone_make_a_data_card():
    text = "model: HP-67\ninitial-R3: -0.025\ninitial-RS4: 1e99\ninitial-RI: 25"
    export(text, "a.crd")
    assert read_listing("a-1.crd").presets.registers == parse_listing(text).presets.registers


@pytest.mark.parametrize(
    ("output", "lost"),
    [("a.hpp", "captions, comments, initial registers, tests"), ("a.crd", "title, comments, initial")],
)
def test_it_says_what_a_card_cannot_carry(output, lost):
    result = export("title: T\nmodel: HP-67\ncaption-b: x²\ninitial-R1: 2\nLBL A # go\ntest\n  A => 0.00", output)
    assert f"cannot carry the listing's {lost}" in result.stderr
    assert "FIX 2, DEG, all flags clear" in result.stderr
    assert (read_listing(output).title, read_listing(output).captions) in [("T", {}), ("", {"b": "x^2"})]


@pytest.mark.parametrize(
    ("text", "output", "cause"),
    [
        ("model: HP-25\n+", "a.crd", "the HP-25 has no card reader"),
        ("model: HP-29C\n+", "a.hpp", "the HP-29C has no card reader"),
        ("model: HP-67\n+", "a.pdf", "choose from .hpp, .crd, .md, .bbcode, .txt"),
        ("model: HP-67\n", "a.hpp", "has no steps"),
    ],
)
def test_what_cannot_be_exported_is_refused(text, output, cause):
    result = export(text, output)
    assert (result.exit_code, cause in result.stderr, Path(output).exists()) == (2, True, False)


@pytest.mark.parametrize("output", ["a.md", "a.bbcode", "a.txt", "a.crd", "a.hpp"])
def test_only_an_earlier_export_is_replaced(output):
    assert export("model: HP-67\n+", output).exit_code == export("model: HP-67\n-", output).exit_code == 0
    assert read_listing(output).instructions[0].name == "-"
    post = "My own words.\n" + ("" if output == "a.txt" else "```text\nmodel: HP-67\n+\n```\n")
    Path(output).write_text(post)
    assert (export("model: HP-67\n+", output).exit_code, Path(output).read_text()) == (2, post)


def test_a_listing_that_its_author_keeps_in_a_text_file_is_not_replaced():
    own = "model: HP-25\nsto 0  ; mine\n"
    Path("mine.txt").write_text(own)
    assert (export("model: HP-67\n+", "mine.txt").exit_code, Path("mine.txt").read_text()) == (2, own)


def test_neither_side_is_written_unless_both_can_be():
    Path("a-2.crd").write_text("notes")
    assert (rpn("export", "loan-hp67", "-o", "a.crd").exit_code, Path("a-1.crd").exists()) == (2, False)


def test_an_authors_text_cannot_end_the_block_of_code():
    listing = parse_listing("model: HP-25\n+  # ``` [/CODE] [b]")
    assert texts.markdown(listing).text.startswith("````text\n")
    assert texts.bbcode(listing).text.lower().count("[/code]") == 1


def test_plain_ascii_respells_and_says_what_it_lost():
    text, notes = texts.plain_ascii(parse_listing("model: HP-25\n√x  # côté × 魚\ntest\n  4 R/S π × => 6.28 ± 0.01"))
    assert text == "model: HP-25\n\n01     14 02  f sqrt  # cote * ?\n\ntest\n    4 R/S pi *  => 6.28 +- 0.01\n"
    assert notes == ["ASCII cannot carry 魚, so each is now ?"]
    assert "GTO 01" in texts.plain_ascii(parse_listing("魚: +\nGTO 魚")).text


@pytest.mark.parametrize(
    ("written", "spelled"),
    [("2³ 2¹⁰ 10⁻³", "2^3 2^10 10^-3"), ("x² x⁻¹ eˣ", "x^2 x^-1 e^x"), ("½ 1¾", "1/2 1 3/4"), ("F₁ 101₂", "F1 101_2")],
)
def test_plain_ascii_keeps_the_value_of_a_number_with_small_digits(written, spelled):
    assert texts.plain_ascii(parse_listing(f"model: HP-25\n+  # {written}")).text.endswith(f"# {spelled}\n")


@pytest.mark.parametrize("name", bundled_listings())
def test_a_bundled_listing_reads_back_from_each_text_with_its_tests(name):
    listing = read_listing(name)
    for write in FORMATS:
        again = parse_listing(write(listing).text)
        assert (again.model, again.instructions) == (listing.model, listing.instructions)
        assert len(again.tests) == len(listing.tests)
    assert texts.is_plain_export(texts.plain_ascii(listing).text.encode())


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_every_instruction_reads_back_from_each_text(model):
    model = find_model(model)
    everything = list(model.instructions.values())
    for start in range(0, len(everything), model.steps):
        listing = Listing(model, tuple(Step(*each) for each in enumerate(everything[start : start + model.steps], 1)))
        assert [parse_listing(write(listing).text).instructions for write in FORMATS] == [listing.instructions] * 3


HP67 = find_model("HP-67")


@settings(max_examples=30)
@given(
    st.randoms(use_true_random=False), st.integers(1, 224), st.sampled_from([FileKind.TEENIX_CARD, FileKind.X11_CARD])
)
def test_any_program_reads_back_from_its_card(chance, length, kind):
    program = chance.choices(list(HP67.instructions.values()), k=length)
    listing = Listing(HP67, tuple(Step(*each) for each in enumerate(program, 1)))
    files = {path.name: data for path, data in card_files(listing, Path("a.card"), kind).items()}
    name = min(files)
    assert read_data(files[name], name, others=files).whole().loaded().state.program == listing.loaded().state.program


SQUARE = "model: HP-25\n# Key in x.\nagain: ENTER ×  # its square\ntest\n    3 R/S => 9.00\n"


@pytest.mark.parametrize("name", ["a.md", "a.bbcode", "a.txt"])
def test_an_export_reads_back_with_no_warning_and_is_not_spoiled_by_format(name):
    export(SQUARE, name)
    exported = Path(name).read_text(encoding="utf-8").splitlines()
    for command in (["list"], ["test", "--strict"], ["check", "--strict"], ["compare", "a.rpn"], ["format"]):
        result = rpn(*command, name)
        assert (result.exit_code, result.stderr) == (0, "")
    formatted = Path(name).read_text(encoding="utf-8").splitlines()
    assert (formatted[0], formatted[-1]) == (exported[0], exported[-1])


@pytest.mark.parametrize("listing", [SQUARE, "model: HP-25\n01  31  ENTER\n02  61  ×\n"])
@pytest.mark.parametrize(
    "post", ["~~~\n{}~~~\n", "Hello all,\nhere it is.\nPlease look.\n[code]\n{}[/code]\nThanks!\n"]
)
def test_a_standard_listing_in_a_fence_is_no_guess(post, listing):
    read = parse_listing(post.format(listing))
    assert (read.warnings, [step.instruction.name for step in read.steps]) == ((), ["ENTER", "*"])


@pytest.mark.parametrize("text", ["```\nmodel: HP-25\n1. ENTER\n2. ×\n```", "```\nmodel: HP-25\nENTER\n```\nCHS"])
def test_a_fence_does_not_hide_a_guess(text):
    assert parse_listing(text).warnings


def test_no_command_advises_itself():
    export("model: HP-67\nLBL A RTN", "a.crd")
    Path("b.txt").write_text("HP-25\n1. ENTER\n2. CHS\n", encoding="utf-8")
    for command, name in (("list", "a.crd"), ("format", "b.txt")):
        said = rpn(command, name).stderr
        assert ("read as" in said, f"rpn {command}" in said) == (True, False)
