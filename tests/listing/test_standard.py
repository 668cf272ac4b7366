"""The grammar alone reads what is standard, and leaves alone whatever is in doubt."""

import pytest

from rpn.listing import standard_form
from rpn.reading import bundled_listings, parse_listing, read_text
from tests.listing.helpers import mistakes, names, warnings


@pytest.mark.parametrize("name", bundled_listings())
def test_a_bundled_listing_is_standard_and_needs_no_importer(name, monkeypatch):
    monkeypatch.setattr("rpn.importers.pasted.reader.read_pasted", lambda *_: pytest.fail("the importer ran"))
    text = bundled_listings()[name].read_text(encoding="utf-8")
    listing = parse_listing(text, "not read before")
    assert (listing.warnings, standard_form(listing)) == ((), text)


@pytest.mark.parametrize(
    "text",
    [
        "STO 1\n2.5 × RCL 1 +",
        "01 STO 1\nagain:\n02 GTO again",
        "001 31 25 11 f LBL A\n002 35 22 h RTN  # done",
        "top: 01 STO 1\nnext: 02 GTO top",
        "top: 12 +\nGTO top",
        "model: HP-25\nlayout: unnumbered\n51 +\nRCL 0 2\nGTO 0 2",
        "layout: numbered\n1 STO 1\n2 STO 2",
        "layout: unnumbered\n1 STO 1\n2 STO 2",
    ],
)
def test_standard_texts(text):
    listing = read_text(text).listing
    assert (listing.is_standard, listing.warnings) == (True, ())


@pytest.mark.parametrize(
    "text", ["1 STO 1\n2 STO 2", "1 LBL B 2 STO 3 3 RCL 3", "51 +", "02 +\n03 -", "STO 1  RCL 2", "- +\n- x^2", "x # y"]
)
def test_a_text_with_another_reading_is_not_standard(text):
    assert read_text(text, model="HP-25").problems


def test_a_stated_layout_leaves_nothing_to_guess_but_for_plain_keycodes():
    assert names("layout: unnumbered\n51 +\nRCL 0 2\nGTO 0 2") == "5, 1, +, RCL 0, 2, GTO 02"
    assert names("layout: unnumbered\n23 00 STO 0\n03 3") == "STO 0, 3"


def test_a_number_that_its_keys_make_another_size_is_a_mistake_and_one_cut_short_a_warning():
    assert "gives 1500000000 on the HP-25: write 1.5e10" in mistakes("15000000000 +")[0]
    assert "takes no more digits" in warnings("3.14159265358979 +")[0]
