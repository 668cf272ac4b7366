"""What a person does on the page: served and published, by touch and by keyboard."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from rpn import read_listing
from tests.browser.visitor import LAPTOP, PHONE, Visitor

SQUARE = "title: Square\nmodel: HP-25\n\n01 x^2\n02 GTO 00\n\ntest three\n    3 R/S => 9.00\n"
MARKUP = "<img src=x onerror=\"document.title='run'\"></script><!--<b>"


@pytest.fixture(params=["served", "published"])
def page_for(request, serve):
    """Gives the address of a page that starts on these listings or lessons."""
    if request.param == "served":
        return lambda *names: serve(*names).address
    return request.getfixturevalue("publish")


@pytest.fixture(params=[PHONE, LAPTOP], ids=["touch", "keyboard"])
def visit(request, new_page, page_for):
    return lambda *names: Visitor(new_page(**request.param), page_for(*names))


def test_a_lesson_is_taken_and_is_there_after_a_reload(visit):
    student = visit("stack")
    student.press("1 2 ENTER 3 0 +")
    student.sees(".keys-row.done:nth-of-type(3)", "42.00")
    for _ in range(4):
        student.do("next")
    student.display_is("25.00")
    student.do("next")
    student.sees("#guide h2", "Your first sum")
    student.press("1 7 ENTER 5")
    student.do("check")
    student.sees("#marking", "Not yet")
    student.do("hint")
    student.sees(".hint", "Key in 17")
    student.press("- 7")
    student.reload()  # The last keys may not have been saved yet, and must be pressed just once all the same.
    student.display_is("7.")
    student.sees(".hint", "Key in 17")
    student.press("* 4 /")
    student.sees("#marking", "Right.")


def test_the_example_is_stepped_both_ways_and_a_tangent_lands(visit):
    user = visit()
    user.do("next")
    user.display_is("22.25")
    user.go_to("program")
    for action in ("step", "step", "step", "step", "back"):
        user.do(action)
    user.sees('.step[aria-current="step"]', "04")
    user.go_to("stack")
    user.sees("#stack", "0.8899223708")
    user.do("iterate")
    user.sees(".guesses", "F₁ = 0.7377176")
    expect(user.page.locator("#equation .tangent")).to_be_in_viewport()


def test_a_listing_is_edited_tested_and_downloaded(visit):
    user = visit("gcd-hp25")
    user.go_to("program")
    user.choose(user.page.locator('[data-panel="editor"]'))
    field = user.page.locator("#editor textarea")
    expect(field).to_have_value(read_listing("gcd-hp25").path.read_text(encoding="utf-8"))
    field.fill(SQUARE.replace("x^2", "sqqrt"))
    user.sees(".remark.error", "Line 4")
    field.fill(SQUARE.replace("x^2", "sqrt"))
    user.do("run_tests")
    user.sees(".remark.failed", "Line 8")
    field.fill(SQUARE)
    user.do("run_tests")
    user.sees(".remark.passed", "three")
    user.do("save_as")
    with user.page.expect_download() as download:
        user.answer("OK")
    assert download.value.suggested_filename == "gcd-hp25.rpn"
    assert Path(download.value.path()).read_text(encoding="utf-8") == SQUARE
    user.press("7 R/S")
    user.display_is("49.00")


def test_a_data_card_is_opened_from_the_device(new_page, page_for):
    user = Visitor(new_page(**PHONE), page_for("loan-hp67"))
    card = Path(__file__).parents[1] / "released/c5f2172/registers.card"
    user.do_from_menu("open_listing")
    with user.page.expect_file_chooser() as chooser:
        user.answer("A file from this device")
    chooser.value.set_files(card)
    user.sees("#notices", "Read the registers from registers.card")


def test_users_text_stays_text(new_page, page_for, tmp_path):
    listing = tmp_path / "marked.rpn"
    header = f"title: {MARKUP}\nmodel: HP-67\ncaption-A: {MARKUP}\nR1: {MARKUP}\n"
    listing.write_text(f"{header}\n# {MARKUP}\n\nLBL A\nRCL 1 # {MARKUP}\n", "utf-8")
    lesson = tmp_path / "marked.lesson"
    lesson.write_text(f"title: {MARKUP}\nsummary: {MARKUP}\nmodel: HP-25\npage: {MARKUP}\n{MARKUP}\n", "utf-8")
    user = Visitor(new_page(**LAPTOP), page_for(listing, lesson))
    for selector in ("header h1", ".comment:not(:empty)", "#instructions", ".card"):
        user.sees(selector, MARKUP)
    user.page.fill("#typed input", "<b>")
    user.page.keyboard.press("Enter")
    user.sees("#notices", "<b>")
    user.do("open_lesson")
    user.answer(MARKUP)
    user.sees("#guide h2", MARKUP)
    user.sees("#guide p", MARKUP)
    assert (user.page.locator("img").count(), user.page.title()) == (0, f"{MARKUP} · rpn")


def test_a_pasted_listing_loads_and_x_is_copied(new_page, serve):
    user = Visitor(new_page(**LAPTOP, permissions=["clipboard-read", "clipboard-write"]), serve().address)
    user.page.evaluate("(text) => navigator.clipboard.writeText(text)", SQUARE)
    user.page.keyboard.press("Control+v")
    user.sees("header h1", "Square")
    user.press("2 . 0 0 1 R/S")
    user.display_is("4.00")
    user.page.keyboard.press("y")
    assert user.page.evaluate("navigator.clipboard.readText()") == "4.004001"


def test_a_program_is_found_by_typing_and_then_has_the_keyboard(new_page, serve):
    user = Visitor(new_page(**LAPTOP), serve().address)
    user.tab_to(user.page.get_by_role("button", name="Programs"))
    user.page.keyboard.press("Enter")
    expect(user.page.locator("dialog")).to_be_visible()
    user.page.keyboard.type("loan\n")
    user.sees("header h1", "A loan")
    user.press("ENTER 6 ENTER 7 *")
    user.display_is("42.00")


def test_a_key_is_pressed_once_by_a_mouse_and_by_a_screen_readers_click(new_page, serve):
    user = Visitor(new_page(**LAPTOP), serve("gcd-hp25").address)
    user.page.click('[data-face="1"]')
    user.page.dispatch_event('[data-face="2"]', "click")
    user.page.dblclick('[data-face="3"]')
    user.display_is("1233.")


def test_a_lesson_prints_as_a_handout_without_its_answers(new_page, serve):
    user = Visitor(new_page(**LAPTOP), serve("stack").address)
    user.page.emulate_media(media="print")
    user.sees("#handout h1", "The stack")
    printed = user.page.inner_text("body")
    assert all(words in printed for words in ("No equals key", "Work out (17 − 5) × 7 ÷ 4", "That is the stack"))
    assert not any(words in printed for words in ("21.00", "Key in 17", "Menu"))
