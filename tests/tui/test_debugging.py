from tests.tui.driving import ENDLESS, LARGE, keypad, piloted
from tui.actions import ACTIONS
from tui.run_controller import ORIGINAL

CALLER = "model: HP-67\nGSB 1\n3\n×\nR/S\nLBL 1\nx^2\nRTN\n"


@piloted
async def test_at_step_20_x_reads_as_the_numerator_and_back_retraces():
    async with keypad() as user:
        await user.press("n enter 2 5 " + "down " * 20 + "u")
        assert user.state.next_step == 21
        assert "((r·F + Z)·F + M)·e^−Z" in user.screen
        await user.press("left")
        assert "▶ 20 ×" in user.screen
        assert "·e^−Z" not in user.screen


@piloted
async def test_back_takes_back_key_presses():
    async with keypad() as user:
        await user.press("2 enter 3 plus left left 4 asterisk")
        assert user.display == "8.00"


@piloted
async def test_back_undoes_ten_thousand_steps_with_the_edits_and_pictures_among_them():
    async with keypad(size=LARGE) as user:
        await user.press("n n")
        debugger, controller = user.session.debugger, user.session.controller
        state, formulas, periods = user.state.copy(), user.session.formulas, user.session.record.periods
        steps, presses = debugger.steps, debugger.presses
        await user.type("GTO 00 [PRGM] RCL 1 STO + 2 GTO 01 [RUN] GTO 00")
        controller.press("R/S")
        while debugger.steps < steps + 10_000:
            controller.hurry()
        controller.stop()
        assert user.session.record.periods != periods
        while debugger.presses > presses + 1:
            debugger.back()
        await user.press("left")
        assert (user.state, user.session.formulas, user.session.record.periods) == (state, formulas, periods)
        assert "true root 0.694905" in user.screen
        assert "unsaved" not in user.screen


@piloted
async def test_a_breakpoint_halts_each_iteration_and_changes_are_marked():
    async with keypad(size=LARGE) as user:
        await user.press("n")
        user.session.move_cursor(36)
        await user.press("b enter 2 5 space")
        assert "break at 36" in user.screen
        assert "● ▶ 36" in user.screen
        assert "* R1 F" in user.screen
        assert "* R0" not in user.screen
        first = user.state.registers[1]
        await user.press("space")
        assert (user.state.next_step, user.state.y) == (36, first)
        await user.press("b space")
        assert user.display == "0.69"


@piloted
async def test_a_click_on_a_step_number_sets_a_breakpoint_which_cuts_typed_keys_short():
    async with keypad(ENDLESS) as user:
        await user.pilot.click("#listing", offset=(2, 2))
        await user.type("R/S 55")
        assert (user.state.next_step, user.state.x) == (3, 1)
        assert user.notices == ["Halted with 2 of the keys not yet pressed."]


@piloted
async def test_step_goes_into_a_subroutine_and_step_over_does_not():
    async with keypad(CALLER) as user:
        await user.press("4 enter right")
        assert user.state.next_step == 5
        await user.press("left o")
        assert (user.state.next_step, user.state.x) == (2, 16)
        await user.press("R")
        assert user.display == "48.00"


@piloted
async def test_any_key_stops_an_endless_program():
    async with keypad(ENDLESS) as user:
        for key in ("5", "escape", "y", "click"):
            user.state.registers[0] *= 0
            await user.press("space")
            await user.until(lambda: user.state.registers[0] > 500)
            assert "running" in user.screen
            await (user.click("5") if key == "click" else user.press(key))
            assert not user.session.controller.busy
            assert user.state.x == 1


@piloted
async def test_a_key_stops_an_endless_program_during_its_pause(monkeypatch):
    monkeypatch.setattr("tui.run_controller.PAUSE_SECONDS", {"PAUSE": 1000})
    async with keypad("model: HP-25\n01 1\n02 PAUSE\n03 GTO 01\n") as user:
        await user.press("space")
        assert "pausing" in user.screen
        await user.press("5")
        assert (user.display, user.session.controller.busy) == ("1.00", False)


@piloted
async def test_a_slow_program_is_seen_a_step_at_a_time():
    async with keypad(ENDLESS) as user:
        await user.press("t t")
        assert "slow speed" in user.screen
        user.session.controller.press("R/S")
        assert user.session.debugger.steps == 1
        await user.until(lambda: user.session.debugger.steps > 1)
        assert user.session.debugger.running


@piloted
async def test_at_the_original_speed_a_whiting_period_takes_what_mesnil_reports():
    async with keypad() as user:
        await user.press("n")
        before = user.session.debugger.steps
        while not user.session.guide.finished:
            user.session.guide.forward()
        assert 8 <= (user.session.debugger.steps - before) / 6 * ORIGINAL.step_seconds <= 13


@piloted
async def test_pause_holds_each_display_and_then_goes_on(monkeypatch):
    monkeypatch.setattr("tui.run_controller.PAUSE_SECONDS", {"PAUSE": 0.05})
    async with keypad("model: HP-25\n01 7\n02 PAUSE\n03 8\n04 PAUSE\n05 +\n") as user:
        user.session.controller.press("R/S")
        assert (user.display, user.state.next_step) == ("7.00", 3)
        await user.until(lambda: not user.session.controller.busy)
        assert user.display == "15.00"


@piloted
async def test_reset_keeps_the_program_and_can_be_taken_back():
    async with keypad("model: HP-25\n01 x^2\n") as user:
        await user.press("5 s 1 ctrl+r 3 space")
        assert (user.display, user.state.registers[1]) == ("9.00", 0)
        await user.press("left left left left")
        assert user.state.registers[1] == 5


@piloted
async def test_brackets_and_escape_codes_in_a_listing_show_as_text():
    text = "title: [b]old[/]\nmodel: HP-25\nR1: [i]\n01 RCL 1  # [PRGM] [/] \x1b[2J\n"
    async with keypad(text, LARGE) as user:
        await user.press("right")
        for shown in ("[b]old[/]", "[PRGM] [/] \\x1b[2J", "R1 [i]", "X 0 [i]"):
            assert shown in user.screen


@piloted
async def test_tabs_and_zoom_reach_every_panel():
    async with keypad() as user:
        await user.press("tab")
        for expected in ("R0 M", "f(F)", "Each period's", "B. Mesnil", "▶ 55"):
            await user.press("tab")
            assert expected in user.screen
            if expected == "R0 M":
                assert "▶ 55" not in user.screen
        await user.pilot.resize_terminal(*LARGE)
        await user.press("tab tab")
        assert all(expected in user.screen for expected in ("R0 M", "f(F)", "Each period's", "▶ 55"))
        await user.press("shift+tab shift+tab z")
        assert "▶ 55 24 00 RCL 0" in user.screen
        assert "R0 M" not in user.screen


@piloted
async def test_the_palette_and_the_help_have_every_action():
    async with keypad(size=(120, 60)) as user:
        assert {action.label for action in ACTIONS.values()} <= {each.title for each in user.app.keypad.commands()}
        await user.press("ctrl+p")
        user.app.focused.value = "step over"
        await user.until(lambda: "Run one step, or" in user.screen and "Quit" not in user.screen.replace("q Quit", ""))
        await user.app.workers.wait_for_complete()
        await user.press("enter")
        await user.until(lambda: user.state.next_step == 56)
        await user.press("question_mark")
        assert all(action.help in user.screen for action in ACTIONS.values())


@piloted
async def test_without_colour_the_marks_remain(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    async with keypad(size=LARGE) as user:
        await user.press("b right right right right")
        assert all(mark in user.screen for mark in ("● 55", "▶ 59", "* R6"))
