"""The page of the lesson or example, with the keys to press next."""

from textual.content import Content

from rpn.text import visible
from tui.colours import BACKGROUND, GOLD, GREEN, QUIET
from tui.guide import Guide, Line
from tui.view import View, hanging, lines

_LESSONS = "file('open_lesson')"


def _offer(key: str, action: str, text: str) -> Content:
    """A key of the computer and what it does; a click does it too."""
    cap = Content.styled(f" {key} ", f"bold {BACKGROUND} on {GOLD}")
    return Content.assemble(cap, Content.from_markup(f"[@click=screen.{action}] $text[/]", text=text))


class Hint(View):
    """A worked example, in a few rows."""

    def draw(self) -> Content:
        if not self.session.example:
            return Content()
        banner = self.session.example.banner
        paragraphs = (part for part in banner.parts[-1:] if isinstance(part, str))
        text = Content.assemble((f"{banner.heading} ", "bold"), *paragraphs)
        return lines([*text.wrap(max(self.size.width, 8)), _offer(*banner.offers[0])])


class LessonPage(View):
    next_row = 0  # where the next line of keys is drawn

    def draw(self) -> Content:
        guide = self.session.lesson
        if not guide:
            return Content()
        width = max(self.size.width, 8)
        rows = Content.styled(visible(guide.page.title), f"bold {GOLD}").wrap(width)
        count, self.next_row = 0, 0
        for before, part in zip((None, *guide.page.parts), guide.page.parts, strict=False):
            if before is not None and not (isinstance(before, Line) and isinstance(part, Line)):
                rows.append(Content())
            if isinstance(part, str):
                rows += Content(visible(part)).wrap(width)
                continue
            rows += self._line(guide, part, count - guide.lines_done)
            if count <= guide.lines_done:
                self.next_row = len(rows) - 1
            count += 1
        return lines(rows)

    def _line(self, guide: Guide, line: Line, ahead: int) -> list[Content]:
        mark = Content.styled("✓ ", GREEN) if ahead < 0 else Content.styled("  " if ahead else "▶ ", GOLD)
        column = min(max(len(each.keys) for each in guide.page.lines), self.size.width // 2)
        text = Content.styled(f"{visible(line.keys):{column}}", "bold" if ahead else f"bold {GOLD}")
        if line.result:
            text += Content.styled(f"  ⇒ {visible(line.result)}", GREEN if ahead < 0 else QUIET)
        return hanging(mark, text, self.size.width)


class LessonControls(View):
    def draw(self) -> Content:
        guide = self.session.lesson
        if not guide:
            return Content()
        if guide.finished:
            forward = _offer("l", _LESSONS, "lessons")
        else:
            what = "next page" if guide.page_done else "get back" if guide.strayed else "press keys"
            forward = _offer("n", "next", what)
        count = (f"  {guide.page_number + 1} of {len(guide.pages)}", QUIET)
        return Content.assemble(_offer("N", "previous", "back"), "  ", forward, count)
