"""At each size of terminal, every line is in view or can be scrolled to, and a marking is always in view."""

from itertools import combinations

import pytest

from rpn.lessons import bundled_lessons, read_lesson
from rpn.workspace.panels import TITLES
from tests.tui.driving import SIZES, SMALL, keypad, piloted

at_each_size = pytest.mark.parametrize("size", SIZES, ids=lambda size: "x".join(map(str, size)))


def without_blanks(text):
    return "".join(text.split())


def shown_boxes(user):
    return {name: box for name, box in user.app.keypad.boxes.items() if box.display}


def assert_laid_out(user):
    """The boxes are on the screen and apart, no row runs off its box, and none is cut beside spare rows."""
    boxes = shown_boxes(user)
    for name, box in boxes.items():
        assert user.app.screen.region.contains_region(box.region), name
        assert box.size.height == box.rows_in_view > 0, name
        widest = max(row.rstrip().cell_length for row in box.placed.drawing.rows)
        assert widest <= box.scrollable_content_region.width, name
    panels = [box for name, box in boxes.items() if name != "case"]
    assert not any(one.region.overlaps(other.region) for one, other in combinations(panels, 2))
    spare = {box: box.size.height - len(box.placed.drawing.rows) for box in panels}
    for cut, other in ((cut, other) for cut in panels if spare[cut] < 0 for other in panels):
        if other.region.x == cut.region.x:
            row = [box for box in panels if (box.region.y, box.region.height) == (other.region.y, other.region.height)]
            assert min(spare[box] for box in row) <= 0, f"{cut.id} is cut, and {other.id} has room to spare"


async def read_through(user, name):
    """The rows of a box that come onto the screen as it is paged from top to bottom, without their blanks."""
    box, seen = user.app.keypad.boxes[name], {}
    start = box.scroll_y
    if start:
        box.scroll_home(animate=False, immediate=True)
    while True:
        top = box.scroll_offset.y
        seen |= {top + y: row for y, row in enumerate(user.rows_of(name)) if not row.startswith(("▲ more", "▼ more"))}
        user.app.keypad.do("page_down", name)
        if box.scroll_offset.y == top:
            break
    box.scroll_to(y=start, animate=False, immediate=True)
    assert sorted(seen) == list(range(len(seen)))
    return without_blanks("".join(seen[y] for y in sorted(seen)))


async def assert_page_can_be_read(user):
    lesson = user.view.lesson
    assert_laid_out(user)
    in_view, controls = (without_blanks(user.text_of(name)) for name in ("lesson", "controls"))
    lines = [*(part.keys for part in lesson.parts if part.keys), *lesson.worked]
    paragraphs = [
        "".join(span.text for span in each) for each in (*(part.paragraph for part in lesson.parts), *lesson.hints)
    ]
    for line in lines:
        assert line.progress != "next" or without_blanks(f"▶ {line.text}") in in_view
    if lesson.hints:
        assert without_blanks(paragraphs[-1]) in in_view
    for each in (lesson.marking, lesson.back, *lesson.onward, *lesson.help_offers):
        assert not each or without_blanks(each.text) in controls
    page = await read_through(user, "lesson")
    for text in (lesson.title, *paragraphs, *(line.text for line in lines), *(line.result for line in lines)):
        assert without_blanks(text) in page


@at_each_size
@piloted
async def test_every_page_of_every_lesson_in_each_state_of_its_question(size):
    async with keypad("HP-25", size) as user:

        async def after(*commands):
            await user.do(*commands)
            await assert_page_can_be_read(user)
            return user.view.lesson

        for name in bundled_lessons():
            await user.do("open_lesson", ("answer", f"bundled:{name}"), ("answer", "Leave"))
            for number, page in enumerate(read_lesson(name).pages, 1):
                lesson = await after(("page", str(number)))
                assert (lesson.page_number, lesson.title) == (number, page.title)
                if page.question:
                    assert (await after(("keys", "123456 CHS"), "check")).marking.kind == "wrong"
                    for _ in page.question.hints:
                        assert (await after("hint")).marking.kind == "wrong"
                    assert (await after("reveal")).worked
                    assert (await after("next")).marking.kind == "right"
                elif size == SMALL:  # Pages scroll most often here, so each line of keys is looked at in turn.
                    for _ in page.key_lines:
                        await after("next")
                elif page.key_lines:
                    await after(*["next"] * len(page.key_lines))


SCENES = {
    "mesnil": ["next"] * 13,
    "mesnil-hp67": ["next", "iterate", "iterate", "iterate"],
    "loan-hp67": [
        ("keys", "60 A .5 B 20000 C D " + " ".join(f"1 3 ÷ STO {at} P<>S 7 STO {at}" for at in range(10)) + " REG")
    ],
}


@pytest.mark.parametrize("is_keypad_hidden", [False, True], ids=["keys", "no keys"])
@at_each_size
@piloted
async def test_every_panel(size, is_keypad_hidden):
    async with keypad("HP-25", size) as user:
        seen = set()

        async def read_every_box(*, but=()):
            assert_laid_out(user)
            for name, box in shown_boxes(user).items():
                if name not in ("case", *but):
                    whole = without_blanks("".join(row.plain for row in box.placed.drawing.rows))
                    assert await read_through(user, name) == whole, name
                    seen.add(name)

        async def read_every_panel():
            for tab in user.view.panels.tabs:
                await user.do(("panel", tab.name))
                assert tab.name in shown_boxes(user)
                await read_every_box(but=set(TITLES) - {tab.name})
                if user.view.example:
                    assert all(
                        f"{term.name} {term.short[:4]}" in user.screen or term.meaning in user.screen
                        for term in user.view.example.legend
                    )

        await user.do(*["hide_keypad"] * is_keypad_hidden)
        for name, commands in SCENES.items():
            await user.do("open_listing", ("answer", f"bundled:{name}"))
            await read_every_box()
            await user.do(*commands)
            await read_every_panel()
        await user.do("open_lesson", ("answer", "bundled:fading-errors"))
        await user.do(("page", str(len(user.view.lesson.contents))))
        await read_every_panel()
        assert seen >= {*TITLES, "stack"}


@piloted
async def test_a_page_far_longer_than_the_screen_scrolls_to_its_keys_and_keeps_its_marking_in_view(tmp_path):
    text = "\n\n".join(f"Paragraph {count} has enough words in it to need a second row." for count in range(15))
    page = f"page: Long\n\n{text}\n\n    1  => 1.\n\n{text}\n\n    ENTER  => 1.00\n"
    question = f"question: Longer\n\n{text}\n\nhint: Two.\nanswer:\n    2  => X = 2\n"
    (tmp_path / "long.lesson").write_text(f"title: Long\nsummary: Long.\nformat: 2\nmodel: HP-25\n\n{page}\n{question}")
    async with keypad("lesson long.lesson") as user:
        for command in ("stop", "next", "next", "next", "check", "hint", "reveal"):
            await user.do(command)
            assert " more " in user.text_of("lesson")
            await assert_page_can_be_read(user)
            assert command != "check" or "Not yet" in user.screen
        assert "Paragraph 0" not in user.screen
        await user.press("pageup " * 9)
        assert "Paragraph 0" in user.screen
        await user.click_on("more below")
        assert "Paragraph 0" not in user.screen
