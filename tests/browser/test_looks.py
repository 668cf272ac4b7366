"""The page fits each size of window, and axe-core finds nothing serious in it."""

import pytest
from playwright.sync_api import expect

from tests.browser.visitor import LAPTOP, PHONE, Visitor

SIZES = [(360, 640), (390, 844), (844, 390), (820, 1180), (1024, 700), (1366, 657), (1920, 1080)]
BOXES = "(elements) => elements.map((each) => each.getBoundingClientRect().toJSON())"
# Anything that is wider than its place, and so is cut off or needs scrolling sideways.
TOO_WIDE = """() => [...document.querySelectorAll('body, header, .box, .scroller, .controls, .toolbar, .face')]
    .filter((each) => each.scrollWidth > each.clientWidth + 1).map((each) => each.id || each.className)"""


def resize(user, width, height):
    user.page.set_viewport_size({"width": width, "height": height})
    user.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


@pytest.mark.parametrize("name", ["mesnil", "factors-hp29c", "loan-hp67"])
def test_every_key_is_in_view_at_each_size_and_large_enough_on_a_phone(new_page, serve, name):
    user = Visitor(new_page(**PHONE), serve(name).address)
    for width, height in SIZES:
        resize(user, width, height)
        keys = user.page.locator("[data-face]").evaluate_all(BOXES)
        assert all(
            key["x"] >= 0 and key["y"] >= 0 and key["right"] <= width and key["bottom"] <= height for key in keys
        )
        assert user.page.evaluate(TOO_WIDE) == [], (width, height)
        if (width, height) == (390, 844):
            assert min(key["width"] for key in keys) >= 44
            assert min(key["height"] for key in keys) >= 36


@pytest.mark.parametrize(("width", "height"), [(360, 640), (390, 844), (1366, 657)])
def test_a_lessons_present_line_and_its_button_are_always_in_view(new_page, serve, width, height):
    user = Visitor(new_page(**LAPTOP), serve("table-1").address)
    resize(user, width, height)
    pages = int(user.page.inner_text(".place").partition("/")[2])
    for number in range(1, pages + 1):
        user.page.click(".place")
        user.page.locator("dialog .item").nth(number - 1).click()
        expect(user.page.locator(".place")).to_have_text(f"{number} / {pages}")
        expect(user.page.locator("#guide h2")).to_be_in_viewport()
        for shown in user.page.locator("#guide .keys-row.next, #guide .primary").all():
            expect(shown).to_be_in_viewport(ratio=0.95)
        assert user.page.evaluate(TOO_WIDE) == []
    assert float(user.page.evaluate("getComputedStyle(document.querySelector('#guide p')).fontSize")[:-2]) >= 14


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("device", [PHONE, LAPTOP], ids=["phone", "laptop"])
def test_axe_finds_nothing_serious_on_any_screen(new_page, serve, device, scheme):
    user = Visitor(new_page(**device, color_scheme=scheme, reduced_motion="reduce"), serve().address)
    page = user.page
    for key in "nnnI":
        page.keyboard.press(key)
    user.sees(".guesses", "F₁")
    for section in ("keys", "program", "stack", "plots", "notes") if user.by_touch else ("keys",):
        user.go_to(section)
        assert user.serious_findings() == [], section
        for tab in page.locator("button.tab").all():
            tab.click()
            assert user.serious_findings() == [], tab.inner_text()
    for action in ("menu", "help", "terms", "saved_work", "show_paste", "save_as", "new", "open_lesson"):
        page.click("#menu")
        if action != "menu":
            page.click(f'dialog [data-action="{action}"]')
        expect(page.locator("dialog")).to_be_visible()
        assert user.serious_findings() == [], action
        page.click('dialog [aria-label="Close"]')
    user.do_from_menu("open_lesson")
    user.answer("The stack")
    page.click(".place")
    user.answer("Your turn")
    for action in ("hint", "check"):
        user.do(action)
    user.sees("#marking", "Not yet")
    assert user.serious_findings() == []


@pytest.mark.parametrize(("motion", "animation"), [("no-preference", "flicker"), ("reduce", "none")])
def test_the_display_flickers_at_the_original_speed_unless_motion_is_reduced(new_page, serve, motion, animation):
    user = Visitor(new_page(**LAPTOP, reduced_motion=motion), serve().address)
    for key in "ntn":
        user.page.keyboard.press(key)
    expect(user.page.locator(".flickering .lit")).to_have_css("animation-name", animation)
