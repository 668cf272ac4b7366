import pytest

from rpn.fisheries.analysis.record_check import checked_periods
from rpn.fisheries.examples import EXAMPLES
from rpn.machine.keystrokes import read_keys
from rpn.reading import read_listing
from tests.tui.driving import ENDLESS, LARGE, keypad, piloted

# From the HP-25's microcode, ages 6 down to 0.
ANSWER_KEY = """22.24805927 0.6949048158 54.44328931 0.7564556041 141.6862635 0.9886460907 465.1041190
1.112800839 1728.591391 0.3692687357 3054.376829 0.1626929154 4389.733430"""
ANSWERS = [float(each) for each in ANSWER_KEY.split()]


@pytest.mark.parametrize(("name", "error"), [("mesnil", 0), ("mesnil-hp29c", 5e-9), ("mesnil-hp67", 5e-9)])
@piloted
async def test_clicking_through_the_whiting_gives_the_answer_key(name, error):
    """The later models round e^x better, so their last digit may differ."""
    async with keypad(name) as user:
        await user.press("ctrl+r")
        found = []
        for move in EXAMPLES["whiting"].moves(read_listing(name)):
            await user.click(move.keys)
            found.append(float(user.state.x))
        assert found == pytest.approx(ANSWERS, rel=error, abs=0)
        assert "cohort is rebuilt" in user.screen
        assert "0 599 0.162692915" in user.screen
        references = [
            value for row in checked_periods(user.session.record) for value in (row.f_reference, row.n_reference)
        ]
        assert references[1:] == pytest.approx(ANSWERS, rel=2e-8)


@piloted
async def test_a_newcomer_sees_newtons_method_within_two_keys():
    async with keypad(size=LARGE) as user:
        await user.press("n n")
        for shown in ("X 0.69", "absurd -0.2", "true root 0.694905", "0.5 → "):
            assert shown in user.screen
        await user.press("N")
        assert "true root" not in user.screen


@piloted
async def test_the_example_is_picked_up_after_a_detour_or_a_halt():
    async with keypad() as user:
        await user.press("n 2 enter 3 plus")
        assert "returns to the example" in user.screen
        await user.press("n")
        assert float(user.state.x) == ANSWERS[1]
        await user.press("right right n")
        assert float(user.state.x) == ANSWERS[2]


@pytest.mark.parametrize("name", ["mesnil-hp25", "catch-hp25"])
@piloted
async def test_the_example_runs_on_the_listings_for_a_real_hp25(name):
    async with keypad(name) as user:
        while not user.session.guide.finished:
            user.session.guide.forward()
        assert float(user.state.x) == pytest.approx(ANSWERS[-1], rel=1e-6)


@piloted
async def test_a_cohort_of_ones_own_is_followed_with_complete_fishing_and_a_restart():
    async with keypad(size=LARGE) as user:
        await user.type(".2 STO 0 .1 STO 1 333.3333333 GTO 55 R/S GTO 00 ENTER 1500 R/S R/S")
        last, period = checked_periods(user.session.record)
        assert last.n_reference == pytest.approx(1000)
        assert period.f_reference == pytest.approx(0.848560, abs=1e-6)
        assert 1 in user.session.record.periods[0].estimates
        assert "T−1 1500 0.84856" in user.screen


@piloted
async def test_the_pictures_survive_whatever_the_program_meets():
    async with keypad(size=LARGE) as user:
        for keys in (
            ".1 STO 1 1000 ENTER 643 R/S",
            "1000 ENTER 0 R/S",
            "0 ENTER 5 R/S R/S",
            "5 CHS ENTER 5 R/S",
            "0 STO 0 STO 1 STO 3 1 ENTER 1 R/S",
            "9e99 STO 0 STO 1 STO 3 STO 2",
            "1e-99 STO 2 STO 1 STO 3",
            ".0167 STO 0 1 STO 1 1000 ENTER 30000 R/S",
        ):
            user.session.reset()
            user.session.controller.play(read_keys(f".2 STO 0 .5 STO 1 1e-4 STO 5 {keys}", user.session.model))
            user.session.controller.hurry()
            user.session.controller.stop()
            await user.settle()
            assert "Equation 4" in user.screen
        assert "… → " in user.screen  # the endless restart keeps only its latest guesses


@piloted
async def test_other_listings_have_no_fisheries_panels():
    async with keypad(ENDLESS, LARGE) as user:
        assert "Registers" in user.screen
        assert "Cohort" not in user.screen


@piloted
async def test_the_first_screen_explains_itself_and_takes_keys_at_once():
    async with keypad() as user:
        for words in ("North Sea fish", "N fish alive", "F rate of death by fishing", "M rate of", "l Lessons"):
            assert words in user.screen
        await user.press("7")
        assert (user.display, "You have left the example." in user.screen) == ("7.", True)


@pytest.mark.parametrize("keys", ["right right right", "o o o", "right_square_bracket " * 3, "R", "space"])
@piloted
async def test_stepping_or_running_first_presses_the_keys_that_are_pending(keys):
    async with keypad() as user:
        await user.press(f"n {keys}")
        assert (str(user.state.registers[2]), "left the example" in user.screen) == ("0.8899223708", False)


@piloted
async def test_stepping_starts_at_the_label_that_the_example_presses():
    async with keypad("mesnil-hp67") as user:
        await user.press("n right right right right n")
        assert float(user.state.x) == pytest.approx(ANSWERS[1])


@piloted
async def test_stepping_on_with_another_number_leaves_the_example_at_once():
    async with keypad() as user:
        await user.press("n right 9 right")
        assert "You have left the example." in user.screen


@piloted
async def test_each_result_comes_forward_in_a_small_terminal_and_a_click_presses_n():
    async with keypad() as user:
        await user.click_on(" n  presses")
        assert all(shown in user.screen for shown in ("N = 22.25 million", "check 22.24805927"))
        await user.press("n")
        assert all(shown in user.screen for shown in ("F = 0.6949", "F₀", "F₁", "−0.2 ┤", "┬"))


@piloted
async def test_the_program_has_room_and_no_value_is_cut():
    async with keypad(size=LARGE) as user:
        await user.press("n n")
        assert user.app.screen.query_one("#listing").size.height >= 10
        assert all(shown in user.screen for shown in ("R7 r·F 0.6184119455", "5 25 0.6949048158", "z 6.791e-7"))


@piloted
async def test_a_projector_has_light_colours_and_thick_digits_and_can_do_without_the_keypad():
    async with keypad(size=LARGE) as user:
        await user.press("n n P K")
        assert not user.app.current_theme.dark
        assert all(shown in user.screen for shown in ("█▀█", "▶ 49", "true root"))
        assert "CLx" not in user.screen
