"""The bundled homework from a published page to its marks, as a student on a phone does it."""

from playwright.sync_api import expect

from tests.browser.visitor import Visitor
from tests.homework.helpers import marked

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True}
WAIT_MILLISECONDS = 60_000


def tap(page, label):
    page.get_by_role("button", name=label, exact=True).tap()


def turn_to(page, title):
    page.get_by_role("button", name="Contents").tap()
    page.get_by_role("dialog").get_by_role("button", name=title).tap()
    expect(page.locator("#guide h2")).to_contain_text(title, timeout=WAIT_MILLISECONDS)


def press(page, faces, display):
    for face in faces.split():
        page.locator(f'[data-face="{face}"]').tap()
    expect(page.locator("#display")).to_have_text(display, timeout=WAIT_MILLISECONDS)


def give(page, label="Give answer"):
    tap(page, label)
    expect(page.locator("#marking")).to_contain_text("Answer given")


def test_homework_is_done_in_two_sittings_and_marked(publish, new_page, tmp_path):
    address, first = publish("cod", "--homework"), new_page(**PHONE)
    first.goto(address)
    turn_to(first, "Survivors")
    press(first, ". 6 5 CHS g 7 5 0 0 0 *", "2610.23")
    give(first)
    tap(first, "Next page")
    press(first, "1 5 0 0", "1500.")
    give(first)
    turn_to(first, "N at age 6")
    press(first, "4 2 GTO 5 5 R/S", "56.0000")  # This is the first of the two stops, and so a wrong answer.
    give(first)
    Visitor(first).wait_until_saved()
    second = first.context.new_page()
    first.close()

    second.goto(address)
    expect(second.locator("#display")).to_have_text("56.0000", timeout=WAIT_MILLISECONDS)
    press(second, "R/S", "101.6941")
    give(second, "Give this instead")
    turn_to(second, "Pope's short cut")
    press(second, "GTO 7 2", "0.0001")
    second.keyboard.press("p")
    press(second, "X<>Y RCL 0 2 / g 7 STO 6 * + RCL 6 *", "82 61")
    give(second)
    tap(second, "Next page")
    tap(second, "Hand in")
    expect(second.get_by_role("dialog")).to_contain_text("5 questions of 9 not answered")
    tap(second, "Hand in anyway")
    second.get_by_role("textbox", name="Hand in").fill("Zoë Ågren")
    with second.expect_download() as download:
        tap(second, "OK")
    assert download.value.suggested_filename == "a-cohort-of-cod-zoë-ågren.txt"
    download.value.save_as(tmp_path / "handed-in.txt")

    (row,) = marked("cod", tmp_path / "handed-in.txt")
    assert (row["name"], row["score"], row["out_of"]) == ("Zoë Ågren", 3, 9)
    assert row["reasons"] == [None, "expected 1654.5 ± 0.6, got 1500", None, *["not answered"] * 5, None]


def test_a_tab_that_lacks_another_tabs_answer_says_so_before_it_hands_in(serve, new_page):
    address, first = serve("cod", "--homework").address, new_page(**PHONE)
    first.goto(address)
    turn_to(first, "Survivors")
    Visitor(first).wait_until_saved()
    second = first.context.new_page()
    second.goto(address)
    press(second, "4 2", "42.")
    give(second)
    Visitor(second).wait_until_saved()

    Visitor(second).do_from_menu("hand_in")
    expect(second.get_by_role("dialog")).to_contain_text("8 questions of 9 not answered")
    Visitor(first).do_from_menu("hand_in")
    expect(first.get_by_role("dialog")).to_contain_text("in another tab")
    tap(first, "Hand in this one")
    expect(first.get_by_role("dialog")).to_contain_text("9 questions of 9 not answered")
