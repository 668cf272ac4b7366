"""What the screen shows of the view."""

import pytest

from rpn.machine import MODEL_NAMES
from tests.tui.driving import ENDLESS, LARGE, SIZES, SMALL, keypad, piloted
from tests.workspace.driving import AWKWARD_COHORT_KEYS
from tui.calculator.case import DIMMER_RED, RED
from tui.calculator.figures import thin_figures


def style_at(user, text):
    return user.app.screen.get_style_at(*user.place_of(text))


@pytest.mark.parametrize("model", MODEL_NAMES)
@piloted
async def test_every_legend_is_on_its_own_key_and_whole(model):
    async with keypad(model) as user:
        for size in SIZES:
            await user.resize(size)
            await user.settle()
            places, strips = user.places_of_keys(), user.strips
            for key in (key for row in user.view.keyboard.rows for key in row):
                (left, top), (last, bottom) = places[key.face][0], places[key.face][-1]
                drawn = "".join(strip.crop(left, last + 12).text for strip in strips[top : bottom + 1])
                for legend in key.legends:
                    assert legend.text.replace(" ", "") in drawn.replace(" ", ""), (size, key.face)
            assert "q Quit" in user.rows[-1]


@piloted
async def test_a_pressed_key_lights_for_a_moment_and_a_shift_lights_its_legends():
    async with keypad("HP-25") as user:
        unlit = style_at(user, "EEX").bgcolor
        await user.press("e")
        assert style_at(user, "EEX").bgcolor != unlit
        await user.wait(1)
        assert style_at(user, "EEX").bgcolor == unlit
        for shift, expected in (("f", (True, False)), ("g", (False, True))):
            await user.press(shift)
            assert (bool(style_at(user, "log").bold), bool(style_at(user, "10ˣ").bold)) == expected


@pytest.mark.parametrize("lit", ["-1.234567891-12", " 224    35 71 02", " Error", "-1234567890.", " Crd"])
def test_the_longest_displays_fit_the_window(lit):
    assert all(len(row) <= 39 for row in thin_figures(lit, 39))


def test_figures_are_drawn_in_seven_segments():
    assert thin_figures("-4.2", 39) == ["  ╻ ╻ ╺━┓", "╺╸┗━┫ ┏━┛", "    ╹▪┗━╸"]


@pytest.mark.parametrize(
    ("speed", "animations", "inks"),
    [("original", "full", {RED, DIMMER_RED}), ("original", "none", {RED}), ("slow", "full", {RED})],
)
@piloted
async def test_the_display_flickers_only_at_the_original_speed_and_with_animations(speed, animations, inks):
    async with keypad(ENDLESS) as user:
        user.app.animation_level = animations
        await user.do(("speed", speed))
        await user.press("space")
        seen = set()
        for _ in range(6):
            await user.wait(0.2)
            seen.add(user.app.screen.get_style_at(5, 2).color.triplet.hex)
        assert seen == inks


@piloted
async def test_one_key_runs_one_iteration_and_its_tangent_lands():
    """Newton's method on f(F) = rF − (rF + Z)e^−Z, with r = 0.8899223708 and M = 0.2, goes from 0.5 to 0.73772."""
    async with keypad() as user:
        await user.press("I")
        assert "F₀=0.5 → F₁=0.73771" in user.screen
        assert "F₂" not in user.screen
        axis = next(row for row in user.rows_of("equation") if "┼" in row)
        assert [mark for mark in axis if mark in "◆●"] == ["◆", "●", "◆", "●"]  # −M, F₀, the true root, F₁
        await user.press("I")
        assert "F₂=" in user.screen


@piloted
async def test_in_mid_solve_f_is_called_a_starting_guess_and_the_legend_stays():
    async with keypad() as user:
        await user.do("next", "next", "next", "step", "step", ("panel", "cohort"))
        assert "4 69 0.6949048158 starting guess" in user.text_of("cohort")
        assert "N fish F fishing M other deaths Z F+M" in user.screen


@piloted
async def test_the_screen_says_how_to_have_its_terms_explained():
    async with keypad() as user:
        assert "T explains the words" in user.screen
        await user.press("right")
        assert "T Terms" in user.rows[-1]
        await user.press("T")
        seen = user.screen
        for _ in range(5):
            await user.press("pagedown")
            seen += user.screen
        for term in (term for group in user.view.terms for term in group.terms):
            assert " ".join(f"{term.name} {term.meaning}".split()[:6]) in seen


@piloted
async def test_a_program_that_a_real_calculator_could_not_hold_is_noted():
    async with keypad() as user:
        assert user.view.status.memory_note
        assert user.view.status.memory_note in user.text_of("top")
        await user.press("n p")
        assert user.view.status.memory_note in user.text_of("top")


@piloted
async def test_a_lessons_picture_covers_the_keys_of_a_small_terminal_until_they_are_asked_for():
    async with keypad("lesson absurd-root") as user:
        await user.do(*["next"] * 6)
        assert "true root" in user.screen
        assert not user.places_of_keys()
        await user.click_on("brings the keys back")
        assert "7" in user.places_of_keys()
        assert "true root" not in user.screen
        await user.do("next")
        assert "true root" in user.screen


@piloted
async def test_the_pictures_survive_whatever_the_program_meets():
    async with keypad(size=(200, 55)) as user:
        for keys in AWKWARD_COHORT_KEYS:
            user.app.workspace.send("reset")
            user.app.workspace.send("keys", f".2 STO 0 .5 STO 1 1e-4 STO 5 {keys}")
            await user.wait(0.01)
            await user.press("escape")
            assert "f(F)" in user.text_of("equation")
        assert "→ … →" in user.text_of("equation")  # It restarts for ever, so only its latest guesses are named.


@piloted
async def test_brackets_and_escape_codes_show_as_text():
    odd = "[/] [PRGM] [b]x \x1b[2J"
    listing = f"title: {odd}\nmodel: HP-25\n\n# {odd}\n\n01 1 # {odd}\n"
    async with keypad(listing, (200, 55)) as user:
        shown = odd.replace("\x1b", "\\x1b")
        assert all(shown in user.text_of(name) for name in ("top", "listing", "instructions"))
        await user.paste(odd)
        assert shown in user.screen


@piloted
async def test_a_projector_has_light_colours_and_thick_digits_and_can_do_without_the_keypad():
    async with keypad(size=LARGE) as user:
        await user.do("next", "next", "projector", "hide_keypad")
        assert style_at(user, "Stack").bgcolor.triplet.hex == "#ffffff"
        assert all(shown in user.screen for shown in ("█▀█", "▶49", "true root"))
        assert not user.places_of_keys()


@piloted
async def test_zoom_gives_a_panel_all_the_room():
    async with keypad(size=LARGE) as user:
        await user.press("I z")
        assert ("true root" in user.screen, "RCL 1" in user.screen) == (True, False)
        await user.press("z")
        assert "RCL 1" in user.screen


@piloted
async def test_without_colour_the_display_is_bright_and_the_marks_remain(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    async with keypad() as user:
        await user.press("n right b")
        assert "●▶02" in user.screen
        assert user.app.screen.get_style_at(5, 2).color.triplet.hex == "#ffffff"


@pytest.mark.parametrize("start", ["mesnil-hp67", "lesson absurd-root"])
@piloted
async def test_a_terminal_that_is_too_small_is_told_so_and_still_calculates(start):
    async with keypad(start, size=(60, 18)) as user:
        assert "Enlarge the terminal to 80×24" in user.screen
        for size in ((10, 3), (1, 1), (200, 5), (30, 60)):
            await user.resize(size)
            await user.press("n n y tab")
        await user.press("2 enter 3 +")
        await user.resize(SMALL)
        await user.settle()
        assert "X 5.00" in user.screen
        assert "Enlarge" not in user.screen


@pytest.mark.parametrize("size", [SMALL, LARGE])
@piloted
async def test_repainting_only_the_changed_rows_leaves_nothing_stale(size):
    def painted():
        return [(part.text, part.style.bgcolor) for strip in user.strips for part in strip]

    keys = "n right right down b up I tab pagedown n n left p 7 p y P tab z z K K"
    async with keypad(size=size) as user:
        for key in keys.split():
            await user.press(key)
            before = painted()
            for box in user.app.keypad.boxes.values():
                box.refresh()
            assert painted() == before, key
