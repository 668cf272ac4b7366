from decimal import Decimal

import pytest

from rpn import Calculator, RpnError

# As version 1 writes it. Every later release must read this text.
VERSION_1 = "HP-67 data card, version 1\n" + "".join(
    f"R{name}: {value}\n"
    for name, value in [
        *zip("0123456789", ["1.5", "-2e-12", *"00000000"], strict=True),
        *((f"S{digit}", "7" if digit == 4 else "0") for digit in range(10)),
        *zip("ABCDEI", ["3.141592654", *"0000", "9.999999999e99"], strict=True),
    ]
)
KEYS = "7 STO 4 P<>S 1.5 STO 0 -2e-12 STO 1 pi STO A 9.999999999e99 ST I"


@pytest.fixture
def card(tmp_path):
    path = tmp_path / "data.card"
    path.write_text(VERSION_1)
    return path


def hp67(keys=""):
    calc = Calculator("HP-67")
    calc.press(keys)
    return calc


def test_writing_asks_for_a_card_and_saves_every_register(tmp_path):
    calc = hp67(f"{KEYS} 1 W/DATA")
    assert calc.display == "Crd"
    calc.write_card(tmp_path / "new.card")
    assert (tmp_path / "new.card").read_text() == VERSION_1
    assert calc.display == "1.00"


def test_reading_replaces_every_register_and_leaves_the_stack(card):
    calc = hp67("5 STO 9 6")
    calc.read_card(card)
    assert calc.registers == hp67(KEYS).registers
    assert calc.stack == (6, 5, 0, 0)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_card_edited_on_windows_reads_the_same(card, encoding):
    card.write_bytes(("# mine\n\n" + VERSION_1.lower().replace(": ", " :\t")).replace("\n", " \r\n").encode(encoding))
    calc = hp67()
    calc.read_card(card)
    assert calc.registers == hp67(KEYS).registers


def test_reading_sets_flag_3(card):
    calc = hp67("[PRGM] LBL A F? 3 pi RTN [RUN] A")
    assert calc.display == "0.00"
    calc.read_card(card)
    calc.press("A")
    assert calc.display == "3.14"


def test_merging_loads_as_far_as_the_address_in_i(card):
    calc = hp67("5 STO 0 STO 1 STO 2 1.9 CHS ST I MERGE")
    calc.read_card(card)
    assert (*calc.registers[:3], calc.registers[25]) == (Decimal("1.5"), Decimal("-2e-12"), 5, Decimal("-1.9"))


def test_another_key_cancels_a_merge(card):
    calc = hp67("5 STO 2 MERGE CLX")
    calc.read_card(card)
    assert calc.registers[2] == 0


def test_a_program_card_merges_below_the_current_step(tmp_path):
    (tmp_path / "tail.rpn").write_text("x^2\nRTN\n")
    calc = hp67("[PRGM] LBL A 1 + CHS CHS CHS RTN [RUN] GTO . 003 MERGE")
    calc.load(tmp_path / "tail.rpn")
    calc.press("2 A")
    assert calc.display == "9.00"


def test_a_program_waits_at_w_data_and_goes_on_with_a_card(tmp_path):
    calc = hp67("[PRGM] LBL A STO 0 W/DATA x^2 STO 0 RTN [RUN] 3 A")
    assert calc.display == "Crd"
    calc.write_card(tmp_path / "new.card")
    assert calc.display == "9.00"
    assert "R0: 3\n" in (tmp_path / "new.card").read_text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (VERSION_1, "", ":1: not a data card"),
        ("version 1", "version 2", ":1: this card is of version 2"),
        ("R0: 1.5", "R0: 1,5", ":2: '1,5' is not a number"),
        ("R0: 1.5", "R0: NaN", ":2: 'NaN' is not a number"),
        ("R0: 1.5", "R0: 1.2345678901", ":2: 1.2345678901 has more than the ten digits"),
        ("R0: 1.5", "R0: 1e100", ":2: 1e100 is outside"),
        ("R0: 1.5", "RX: 1.5", ":2: expected a register"),
        ("R0: 1.5", "R1: 1.5", ":3: R1 is given twice"),
        ("RI: 9.999999999e99\n", "", "no value for RI"),
        ("R0", " " * 100_000, "larger than the limit"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_card_is_refused_with_its_place_and_changes_nothing(card, old, new, message):
    card.write_text(VERSION_1.replace(old, new))
    calc = hp67("5 STO 3")
    with pytest.raises(RpnError, match=f"data.card.*{message}"):
        calc.read_card(card)
    assert calc.registers == hp67("5 STO 3").registers


def test_only_the_hp67_has_a_card_reader(card):
    with pytest.raises(RpnError, match="the HP-25 has no card reader"):
        Calculator("HP-25").read_card(card)
