"""A lesson's page with its keys or its question, and the row of controls below it."""

from textual.content import Content

from rpn.listing.structure import KeyLine
from rpn.machine import Model
from rpn.machine.keystrokes import read_keys
from rpn.text import visible
from tui.actions import OPEN_LESSON, Offer, computer_keys
from tui.colours import BLUE, GOLD, GREEN, QUIET, RED
from tui.guide import Guide
from tui.view import View, flowed, hanging, lines, offered, wrapped


def typed_as(key_lines: tuple[KeyLine, ...], model: Model) -> dict[str, str]:
    """The computer's keys for each function on these lines, unless they are the same as its name."""
    found = {}
    for line in key_lines:
        for stroke in read_keys(line.keys, model):
            typed = computer_keys(stroke.faces)
            if typed and typed.replace(" ", "") != stroke.text.replace("−", "-"):
                found[stroke.text] = typed
    return found


class LessonPage(View):
    latest_row = 0  # of the next line of keys, or of the latest word on a question

    def draw(self) -> Content:
        guide = self.session.lesson
        if not guide:
            return Content()
        rows = wrapped(Content.styled(visible(guide.page.title), f"bold {GOLD}"), self.width)
        self.latest_row = 0
        self._add_parts(rows, guide, guide.page.parts)
        if guide.page.question:
            self._add_attempt(rows, guide)
        return lines([*rows, *self._computer_keys(guide)])

    def _add_parts(self, rows: list[Content], guide: Guide, parts: tuple[str | KeyLine, ...]) -> None:
        count = 0
        for before, part in zip((None, *parts), parts, strict=False):
            if before is not None and not (isinstance(before, KeyLine) and isinstance(part, KeyLine)):
                rows.append(Content())
            if isinstance(part, str):
                rows += wrapped(Content(visible(part)), self.width)
                continue
            rows += self._key_line(guide, part, count - guide.lines_done)
            if count <= guide.lines_done:
                self.latest_row = len(rows) - 1
            count += 1

    def _key_line(self, guide: Guide, line: KeyLine, ahead: int) -> list[Content]:
        """A line of keys, which is done if `ahead` is negative and next if it is 0."""
        mark = Content.styled("✓ ", GREEN) if ahead < 0 else Content.styled("  " if ahead else "▶ ", GOLD)
        column = min(max(len(each.keys) for each in guide.shown_lines), self.width // 2)
        text = Content.styled(f"{visible(line.keys):{column}}", "bold" if ahead else f"bold {GOLD}")
        if line.expectations and ahead < 0:  # until then, the learner can think what it will be
            text += Content.styled(f"  ⇒ {visible(', '.join(map(str, line.expectations)))}", GREEN)
        return hanging(mark, text, self.width)

    def _add_attempt(self, rows: list[Content], guide: Guide) -> None:
        question, attempt, width = guide.page.question, guide.attempt, self.width
        assert question
        rows.append(Content())
        if attempt.is_revealed:
            self._add_parts(rows, guide, question.answer)
        elif not attempt.is_right:
            for hint in question.hints[: attempt.hints]:
                rows += wrapped(Content.styled(f"Hint: {visible(hint)}", BLUE), width)
        if attempt.is_right:
            rows.append(Content.styled("✓ That is how." if attempt.is_revealed else "✓ Right.", f"bold {GREEN}"))
        elif not attempt.is_revealed:
            if attempt.mistake:
                rows += wrapped(Content.styled(f"✗ Not yet: {visible(attempt.mistake)}.", f"bold {RED}"), width)
            offers = [Offer("H", "hint", "hint")] if attempt.hints < len(question.hints) else []
            offers += [Offer("W", "reveal", "worked keys")] if attempt.hints else []
            rows.append(Content("  ").join(map(offered, [*offers, Offer("?", "help", "keys")])))
        if attempt.hints or attempt.mistake or attempt.is_right:
            self.latest_row = len(rows) - 1

    def _computer_keys(self, guide: Guide) -> list[Content]:
        """Such as `Type Enter for ENTER, v for R↓.`"""
        names = typed_as(guide.shown_lines, self.session.model)
        items = [
            Content.assemble((typed, GOLD), (f" for {visible(name)}{',' if count < len(names) else '.'}", QUIET))
            for count, (name, typed) in enumerate(names.items(), 1)
        ]
        return flowed([Content.styled("Type", QUIET), *items], self.width) if items else []


class LessonControls(View):
    def draw(self) -> Content:
        guide = self.session.lesson
        if not guide:
            return Content()
        count = (f"  {guide.page_number + 1} of {len(guide.pages)}", QUIET)
        return Content.assemble(offered(Offer("N", "previous", "back")), "  ", offered(_way_on(guide)), count)


def _way_on(guide: Guide) -> Offer:
    if guide.finished:
        return Offer("l", OPEN_LESSON, "lessons")
    if guide.page_done:
        return Offer("n", "next", "next page")
    if guide.page.question:
        return Offer("n", "next", "press keys") if guide.attempt.is_revealed else Offer("=", "check", "check answer")
    return Offer("n", "next", "get back" if guide.strayed else "press keys")
