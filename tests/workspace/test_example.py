"""The whiting example, one iteration at a time, and the pictures of a cohort."""

import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn import read_listing
from rpn.fisheries import reference
from rpn.fisheries.examples import EXAMPLES
from rpn.plain_records import to_plain
from rpn.workspace import solver
from tests.workspace.driving import AWKWARD_COHORT_KEYS, ENDLESS, User

# From the HP-25's microcode: N at age 6, and then F and N for each age down to 0.
ANSWER_KEY = """22.24805927 0.6949048158 54.44328931 0.7564556041 141.6862635 0.9886460907 465.1041190
1.112800839 1728.591391 0.3692687357 3054.376829 0.1626929154 4389.733430"""
ANSWERS = [float(each) for each in ANSWER_KEY.split()]
MESNIL_LISTINGS = ["mesnil", "mesnil-hp25", "mesnil-hp29c", "mesnil-hp67"]


@pytest.mark.parametrize(("name", "error"), [("mesnil", 0), ("mesnil-hp29c", 5e-9), ("mesnil-hp67", 5e-9)])
def test_keying_the_whiting_gives_the_answer_key(name, error):
    """The later models round e^x better, so their last digit may differ."""
    user = User(name).do("reset")
    found = [user.type(move.keys).x for move in EXAMPLES["whiting"].moves(read_listing(name))]
    assert found == pytest.approx(ANSWERS, rel=error, abs=0)
    assert user.view.example.heading == "The cohort is rebuilt."
    rows = user.view.cohort.rows
    assert [row.label for row in rows] == list("6543210")
    checks = [float(result.check) for row in rows for result in (row.f, row.n) if result.check]
    assert checks == pytest.approx(ANSWERS, rel=2e-8)


@pytest.mark.parametrize("name", [*MESNIL_LISTINGS, "catch-hp25"])
def test_next_alone_rebuilds_the_cohort(name):
    assert User(name).do("next " * 13).x == pytest.approx(ANSWERS[-1], rel=1e-6)


@pytest.mark.parametrize("commands", [["step"] * 3, ["step_over"] * 3, [("key", "SST")] * 3, ["run"], [("key", "R/S")]])
def test_stepping_or_running_first_presses_the_keys_that_are_pending(commands):
    user = User().do("next", *commands)
    assert (user.register("r"), user.view.example.has_been_left) == ("0.8899223708", False)


def test_the_example_is_picked_up_after_a_detour_or_a_halt():
    user = User().do("next").click("2 ENTER 3 +")
    assert user.view.example.has_been_left
    assert user.do("next").x == ANSWERS[1]
    assert user.do("step step next").x == ANSWERS[2]


def test_stepping_on_with_another_number_leaves_the_example_at_once():
    assert User().do("next step", ("key", "9"), "step").view.example.has_been_left


def test_in_mid_solve_f_is_called_a_starting_guess_and_no_pressed_key_is_offered():
    view = User().do("next next next step step").view
    row = view.cohort.rows[-1]
    assert (row.label, row.f.text, row.f_note, row.f.check) == ("4", "0.6949048158", "starting guess", "")
    assert "starting guess" in view.example.text
    assert not any("69" in offer.text for offer in view.example.offers)


def test_only_the_keys_that_are_still_to_be_pressed_are_offered():
    assert User().do("next").click("ENTER 2").view.example.offers[0].text == "finds F: 5 R/S"


@pytest.mark.parametrize("steps_back", range(1, 12))
def test_stepping_back_from_a_breakpoint_stays_in_the_example(steps_back):
    user = User().do("next", ("breakpoint", "3"), "next", "back " * steps_back)
    assert not user.view.example.has_been_left


@pytest.mark.parametrize("name", MESNIL_LISTINGS)
def test_each_press_of_iterate_lands_one_more_tangent(name):
    user = User(name)
    for iterations in (1, 2):
        view = user.do("iterate").view
        *earlier, latest = view.equation.guesses
        assert (len(earlier), view.panels.current, view.example.has_been_left) == (iterations, "equation", False)
        assert earlier[-1].following == latest.point[0]


def test_a_tangent_lands_where_newtons_method_says():
    (f, height), following = User().do("iterate").view.equation.guesses[0][2:]
    r, m = 22.24805927 / 25, 0.2
    slope = r + (r * f + f + m - r - 1) * math.exp(-f - m)
    assert (f, height) == (0.5, pytest.approx(r * f - (r * f + f + m) * math.exp(-f - m)))
    assert following == pytest.approx(f - height / slope, rel=1e-8)


def test_iterate_alone_finds_every_f_and_then_says_so():
    user = User().do("iterate " * 40)
    assert [row.f.value for row in user.view.cohort.rows[1:]] == ANSWERS[1::2]
    assert user.notices[-1].startswith("Every F has been found.")


def test_the_panel_in_front_changes_once_in_the_whole_example():
    user = User()
    assert {user.do("next").view.panels.current for _ in range(13)} == {"cohort"}
    assert [tab.name for tab in user.view.panels.tabs if tab.has_news] == ["equation"]


def test_the_words_on_the_screen_are_explained():
    view = User().do("next step").view
    names = " ".join(term.name for group in view.terms for term in group.terms)
    meanings = " ".join(term.meaning for group in view.terms for term in group.terms)
    assert [term.name for term in view.example.legend] == ["N", "F", "M", "Z"]
    assert all(word in names for word in ("absurd", "†", "F₋₁", "step 55", "tol", "check"))
    assert "Equation 4" in meanings


def test_a_cohort_of_ones_own_is_followed_with_complete_fishing_and_a_restart():
    view = User().type(".2 STO 0 .1 STO 1 333.3333333 GTO 55 R/S GTO 00 ENTER 1500 R/S R/S").view
    last, period = view.cohort.rows
    assert (last.label, period.label) == ("T", "T−1")
    assert float(last.n.check) == pytest.approx(1000)
    assert float(period.f.check) == pytest.approx(0.848560, abs=1e-6)


def test_two_runs_converge():
    user = User("lesson fading-errors").turn_to("How close?")
    assert (user.view.runs.ratios[0], user.view.runs.ratios[-1]) == ("0.62", "0.99")


@pytest.mark.parametrize("keys", AWKWARD_COHORT_KEYS)
def test_the_pictures_hold_only_finite_numbers_whatever_the_program_meets(keys):
    user = User().do("reset").send("keys", f".2 STO 0 .5 STO 1 1e-4 STO 5 {keys}")
    user.clock.advance(0.01)
    assert json.loads(json.dumps(to_plain(user.view), allow_nan=False))["cohort"]


def test_other_listings_have_no_fisheries_panels():
    user = User(ENDLESS).do("iterate")
    assert [tab.name for tab in user.view.panels.tabs] == ["listing", "registers"]
    assert "catch equation" in user.notices[0]


@given(st.floats(1e-6, 1e9), st.floats(1e-3, 1e9), st.floats(0, 5))
def test_the_plain_solver_agrees_with_the_numpy_reference(catch, survivors, m):
    f = solver.fishing_mortality(catch, survivors, m)
    assert f == pytest.approx(reference.fishing_mortality(catch, survivors, m), rel=1e-10, abs=0)
    for complete in (False, True):
        wanted = reference.stock_size(catch, f, m, complete)
        assert solver.stock_size(catch, f, m, complete=complete) == pytest.approx(wanted, rel=1e-10)
