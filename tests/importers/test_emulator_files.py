"""Other emulators' files, built here from their formats' descriptions."""

from decimal import Decimal

import pytest

from rpn import Calculator, RpnError, parse_listing, read_listing
from rpn.importers.memory import step_bytes
from rpn.listing import standard_form
from rpn.machine import find_model
from rpn.reading import read_data
from tests.importers.test_samples import SAMPLES
from tests.machine.test_recordings import RECORDED_MODELS, table

MINUS_TWO_AND_A_HALF_HUNDREDTHS = "92500000000998"


def byte_of(model, name):
    return next(row["byte"] for row in table(model, "bytes") if row["name"] == name).lower()


def names(listing):
    return [each.name for each in listing.instructions]


@pytest.mark.parametrize("model", RECORDED_MODELS)
def test_each_byte_is_the_recorded_step(model):
    ours = {byte: each.name for byte, each in step_bytes(find_model(model)).items()}
    assert ours == {int(row["byte"], 16): row["name"] for row in table(model, "bytes")}


def test_every_line_that_an_hp97_prints_loads_with_or_without_its_name():
    for row in table("HP-67", "hp97"):
        for text in (f"{row['printed_at_step_1']}\n002 ENT↑ -21", f"001 {row['keycodes']}\n002 -21"):
            listing = parse_listing(text, model="HP-97")
            assert names(listing) == [row["name"], "ENTER"], text


def dump(size, registers):
    return "".join("".join(f"0{digit}," for digit in registers.get(line, "0" * 14)) + "\n" for line in range(size))


def test_an_hp67_dump_has_steps_registers_format_and_flags():
    steps = byte_of("HP-67", "RTN") + byte_of("HP-67", "LBL A")
    text = dump(64, {47: steps.zfill(14), 49: MINUS_TWO_AND_A_HALF_HUNDREDTHS, 62: "00000004000100"})
    listing = parse_listing(text)
    assert (listing.model.name, names(listing)) == ("HP-67", ["LBL A", "RTN"])
    assert (listing.presets.display, listing.presets.flags) == (("SCI", 4), {1})
    assert listing.presets.registers == ((11, Decimal("-0.025")),)
    assert parse_listing(standard_form(listing)) == listing


def test_an_hp29c_dump_runs_down_from_line_45():
    listing = parse_listing(dump(48, {45: byte_of("HP-29C", "pi") * 7, 44: byte_of("HP-29C", "+").zfill(14)}))
    assert (listing.model.name, names(listing)) == ("HP-29C", ["pi"] * 7 + ["+"])


def test_a_dump_of_another_size_or_with_a_byte_that_is_no_step_is_refused():
    with pytest.raises(RpnError, match="has 20 lines"):
        parse_listing(dump(20, {}))
    unused = min(set(range(256)) - {int(row["byte"], 16) for row in table("HP-25", "bytes")})
    with pytest.raises(RpnError, match=f":10:1: step 02 is the byte {unused:02X}"):
        parse_listing(dump(16, {9: f"00{unused:02x}".ljust(14, "0")}))


def teenix_side(header, registers, checksum_error=0):
    records = [header, *(half for each in [*registers, *["0" * 14] * 16][:16] for half in (each[:7], each[7:]))]
    total = f"{(sum(int(record, 16) for record in records) + checksum_error) % 2**28:07x}"
    digits = [0] * 21 + [int(digit, 16) for record in (*records, total, total) for digit in reversed(record)]
    lines = ["NeWe", "0", "67", "picture.bmp", "My card", *map(str, digits)]
    return bytes(byte ^ 0x55 for byte in "\r".join([*lines, ""]).encode())


def test_a_teenix_card_is_read_from_both_sides_whichever_is_named(tmp_path):
    (tmp_path / "a_1.hpp").write_bytes(teenix_side("3091340", [byte_of("HP-67", "pi") * 7] * 16))
    with pytest.raises(RpnError, match="second side of this Teenix card is missing"):
        read_listing(tmp_path / "a_1.hpp")
    (tmp_path / "a_2.hpp").write_bytes(teenix_side("4091340", [byte_of("HP-67", "RTN").zfill(14)]))
    listing = read_listing(tmp_path / "a_1.hpp")
    assert (listing.title, names(listing)) == ("My card", ["pi"] * 112 + ["RTN"])
    assert (listing.presets.flags, listing.presets.angle, listing.presets.display) == ({0, 3}, "RAD", ("ENG", 3))
    assert read_listing(tmp_path / "a_2.hpp") == listing


def test_an_uploaded_card_finds_its_other_side_among_the_uploads():
    first = teenix_side("3091340", [byte_of("HP-67", "pi") * 7] * 16)
    second = teenix_side("4091340", [byte_of("HP-67", "RTN").zfill(14)])
    assert names(read_data(first, "a_1.hpp", others={"a_2.hpp": second}).whole()) == ["pi"] * 112 + ["RTN"]
    assert "there is no file a_2.hpp" in read_data(first, "a_1.hpp").problems[0].cause


def test_a_teenix_data_card_gives_its_registers(tmp_path):
    (tmp_path / "a.hpp").write_bytes(teenix_side("1100222", [MINUS_TWO_AND_A_HALF_HUNDREDTHS]))
    assert Calculator.from_listing(tmp_path / "a.hpp").registers[25] == Decimal("-0.025")


@pytest.mark.parametrize(
    ("data", "cause"),
    [(teenix_side("3100222", [], 1), "checksum is wrong"), (teenix_side("3100222", [])[:-20], "cut short")],
)
def test_a_damaged_teenix_card_is_refused(tmp_path, data, cause):
    (tmp_path / "a.hpp").write_bytes(data)
    with pytest.raises(RpnError, match=cause):
        read_listing(tmp_path / "a.hpp")


XML = (SAMPLES / "xml-card.hp67").read_text()


def test_a_mockingbird_card_has_its_title_captions_and_modes():
    more = (
        "<CardSlot><TextTitle>Mine&#x0;</TextTitle><TextBox><Id>1</Id><Text>rate</Text></TextBox>"
        r"<RTFBox><Id>5</Id><RTF>{\rtf1 x\b y}</RTF></RTFBox></CardSlot>"
        "<Display><Format>Scientific</Format><Digits>3</Digits></Display><Engine>"
        "<Flag><Id>2</Id><Value>true</Value></Flag>"
    )
    listing = parse_listing(XML.replace("<Engine>", more).replace("Degree", "Radian"))
    assert (listing.title, listing.captions) == ("Mine", {"B": "rate", "a": "xy"})
    assert (listing.presets.display, listing.presets.angle, listing.presets.flags) == (("SCI", 3), "RAD", {2})


@pytest.mark.parametrize("end", [";", ""])
def test_a_rich_title_is_read_in_its_fonts_alphabet_however_many_fonts_there_are(end):
    fonts = "".join(rf"{{\f{number}\fnil\fcharset{161 * (number == 7)} Arial{end}}}" for number in range(500))
    title = rf"{{\rtf1\ansi{{\fonttbl{fonts}}}\f0 Angle \f7\'e1}}"
    assert (
        parse_listing(XML.replace("<Engine>", f"<CardSlot><RTFTitle>{title}</RTFTitle></CardSlot><Engine>")).title
        == "Angle α"
    )


def test_a_mockingbird_cards_registers_are_kept():
    register = "<Register><Id>3</Id><Mantissa>-2.5</Mantissa><Exponent>-2</Exponent></Register>"
    listing = parse_listing(XML.replace("<Engine>", f"<Memory>{register}</Memory><Engine>"))
    assert listing.presets.registers == ((3, Decimal("-0.025")),)


def test_a_newer_dump_has_its_cards_title_and_captions():
    label = "00,#0x202020,#0xF0F0F0,#0xE0A030,\n'A small one','Go'," + "' '," * 9 + "'X-1',\n"
    listing = parse_listing(dump(64, {47: byte_of("HP-67", "pi").zfill(14), 62: "00000002220000"}) + label)
    assert (listing.title, listing.captions, names(listing)) == ("A small one", {"A": "Go"}, ["pi"])
    with pytest.raises(RpnError, match="captions in quotes"):
        parse_listing(dump(64, {}) + label.replace("'A small one'", "A small one"))
    with pytest.raises(RpnError, match=":1:1: a line of an x11-calc dump"):
        parse_listing("My dump\n" + dump(16, {}))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f'<!DOCTYPE CardDataset [<!ENTITY a "b">]>{XML}', "has a DTD"),
        (XML.replace("33 02", "33 03"), "step 002 is STO 2, but has the keycodes"),
        (XML.replace("Rtn", "Beep"), "step 003 is 'Beep'"),
        (XML[:-20], "XML is damaged"),
    ],
)
def test_a_bad_mockingbird_card_is_refused(text, cause):
    with pytest.raises(RpnError, match=cause):
        parse_listing(text)


PANAMATIK = "HP67\nPROGRAM\nLBL A ; start\nRTN\nEND\nMODE RAD SCI 4 1 0 0 0\nDATA\n" + "0\n" * 25 + "2.5\nEND\n"


def test_a_panamatik_export_has_its_modes_and_registers():
    calc = Calculator.from_listing(parse_listing(PANAMATIK))
    calc.press("RC I")
    assert calc.display == "2.5000      00"
    assert (parse_listing(PANAMATIK).presets.angle, parse_listing(PANAMATIK).presets.flags) == ("RAD", {0})


@pytest.mark.parametrize(("old", "new", "cause"), [("2.5\n", "", "DATA has 25"), ("2.5\nEND", "2.5", "cut short")])
def test_a_bad_panamatik_export_is_refused(old, new, cause):
    with pytest.raises(RpnError, match=cause):
        parse_listing(PANAMATIK.replace(old, new))


X11_CARD = "3100222,\n000e377,10291fa," + "0000000," * 30 + "\n4137793,\n"


@pytest.mark.parametrize("label", ["", "#202020,#f0f0f0,'Go',\n"])
def test_an_x11_card_is_read_with_or_without_its_label(label):
    listing = parse_listing(label + X11_CARD)
    assert (names(listing), listing.captions) == (
        ["LBL A", "STO 1", "x^2", "RCL 1", "+", "RTN"],
        {"A": "Go"} if label else {},
    )
    with pytest.raises(RpnError, match="checksum is wrong"):
        parse_listing(label + X11_CARD.replace("e377", "e378"))


def test_a_published_teenix_card_has_its_side_before_its_title_and_may_have_its_digits_in_hex():
    def in_hex(side):
        lines = bytes(byte ^ 0x55 for byte in side).decode().split()
        digits = "".join(f"{int(digit):X}" for digit in lines[-266:])
        return bytes(byte ^ 0x55 for byte in f"NeWe\n0\n67\n\nCount\n{digits}\n".encode())

    first, second = (
        in_hex(teenix_side(header, [byte_of("HP-67", "pi") * 7] * 16)) for header in ("3000222", "4000222")
    )
    assert names(read_data(first, "XY1-01A_1 Up.hpp", others={"XY1-01A_2 Up.hpp": second}).whole()) == ["pi"] * 224
