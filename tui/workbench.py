"""The panels beside the calculator, and which of them there is room for."""

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.geometry import Region
from textual.widget import Widget
from textual.widgets import Static

from tui.colours import BACKGROUND, BLUE, QUIET
from tui.command_line import CommandLine
from tui.fisheries.cohort import CohortTable
from tui.fisheries.plot import EquationPlot
from tui.panels.guide import Hint, LessonControls, LessonPage
from tui.panels.listing import Program
from tui.panels.registers import Registers
from tui.panels.stack import Stack
from tui.panels.status import Status
from tui.session import Session
from tui.view import View

# Each panel's id, with its names on a tab: where there is room, and where there is none.
TABS = {
    "lesson": ("Lesson", "Lesson"),
    "listing": ("Program", "Prgm"),
    "registers": ("Registers", "Regs"),
    "equation": ("Equation 4", "Plot"),
    "cohort": ("Cohort", "Cohort"),
}
ROWS = PROGRAM, FISHERIES = ("listing", "registers"), ("equation", "cohort")
WIDE, TALL, SHORT = 68, 36, 26


class Panel(VerticalScroll, can_focus=False):
    def __init__(self, view: Widget, id: str) -> None:
        super().__init__(view, id=id, classes="panel")
        self.border_title = TABS.get(id, ("",))[0]


class Workbench(Vertical):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.current = "listing"
        self.zoomed = False
        self._page: object = None
        self._arranged: object = None

    def compose(self) -> ComposeResult:
        session = self.session
        yield Status(session)
        yield Hint(session)
        yield Static(id="tabs")
        with Vertical(id="lesson", classes="panel"):
            yield Panel(LessonPage(session), "page").remove_class("panel")
        yield LessonControls(session)
        with Horizontal(id="listing-row", classes="row"):
            yield Program(session)
            yield Panel(Registers(session), "registers")
        yield Stack(session)
        with Horizontal(id="equation-row", classes="row"):
            yield EquationPlot(session)
            yield Panel(CohortTable(session), "cohort")
        with Horizontal(id="typing"):
            yield Static(":", id="colon")
            yield CommandLine(session)

    @property
    def available(self) -> list[str]:
        guide = self.session.lesson
        panels: list[str] = [*PROGRAM, *(FISHERIES if self.session.record else ())]
        if guide and self._single:
            # The panel that the page talks about is one Tab away.
            return ["lesson", *sorted(panels, key=lambda panel: panel != guide.page.panel)]
        return panels

    @property
    def _wide(self) -> bool:
        return self.size.width >= WIDE

    @property
    def _tall(self) -> bool:
        return self.size.height >= TALL

    @property
    def _single(self) -> bool:
        """One panel at a time. A lesson shares the room only where its pages can still be read whole."""
        return self.zoomed or not self._wide or bool(self.session.lesson and not self._tall)

    def on_resize(self) -> None:
        self.show()

    def choose(self, panel: str) -> None:
        self.current = panel
        self.show()

    def toggle_zoom(self) -> None:
        self.zoomed = not self.zoomed
        self.show()

    def cycle(self, change: int) -> None:
        panels = self.available
        self.choose(panels[(panels.index(self.current) + change) % len(panels)])

    def reveal_listing(self) -> None:
        if not self.query_one(Program).display:
            self.choose("listing")

    def scroll_panel(self, direction: int) -> None:
        """A lesson's page that is too long for its place comes first."""
        page = self.query_one("#page")
        on_page = self.query_one("#lesson").display and (page.max_scroll_y or self.current == "lesson")
        panel = page if on_page else self.query_one(f"#{self.current}")
        panel.scroll_relative(y=direction * max(panel.size.height - 1, 1), animate=False, force=True)

    def show(self) -> None:
        if not self.size.width:
            return
        self._follow_lesson()
        self._arrange()
        for view in self.query("View, Program, EquationPlot"):
            if isinstance(view, View | Program | EquationPlot):
                view.show()

    def _follow_lesson(self) -> None:
        guide, page = self.session.lesson, self.query_one("#page")
        place = (guide, guide.page_number, guide.lines_done) if guide else None
        if place and place != self._page:
            if isinstance(self._page, tuple) and self._page[:2] == place[:2]:
                self.call_after_refresh(self._reveal_next_line)
            else:
                page.scroll_home(animate=False)
                self.current = "lesson" if "lesson" in self.available else place[0].page.panel or self.current
        self._page = place

    def _reveal_next_line(self) -> None:
        row = self.query_one(LessonPage).next_row
        self.query_one("#page").scroll_to_region(Region(0, row, 1, 3), animate=False, force=True)

    def _arrange(self) -> None:
        panels, guide = self.available, self.session.lesson
        if self.current not in panels:
            self.current = panels[0]
        in_lesson = bool(self.session.lesson)
        single, tall = self._single, self._tall
        self.set_class(self.current == "lesson" and self.size.height < SHORT, "tight")
        if single:
            shown = [self.current]
        elif tall and not in_lesson:
            shown = panels
        else:
            shown = [*next(row for row in ROWS if self.current in row), *(["lesson"] * in_lesson)]
        arrangement = (panels, shown, self.current, self._wide, tall, guide and guide.page.panel, in_lesson)
        if arrangement == self._arranged:
            return
        self._arranged = arrangement
        self.set_class(not single, "shared").set_class(self._wide, "wide").set_class(tall, "tall")
        for panel in TABS:
            widget = self.query_one(f"#{panel}")
            widget.display = panel in shown
            widget.set_class(panel == self.current, "current")
        for row in ROWS:
            self.query_one(f"#{row[0]}-row").display = any(panel in shown for panel in row)
        self.query_one(Hint).display = bool(self.session.example)
        self.query_one(LessonControls).display = in_lesson
        self.query_one(Stack).display = tall or self.current not in FISHERIES
        tabs = self.query_one("#tabs", Static)
        tabs.display = not set(panels) <= set(shown)
        self.set_class(not tabs.display, "whole")
        above_tabs = Hint if single else Stack if self.current in FISHERIES else LessonControls
        self.move_child(tabs, after=self.query_one(above_tabs))
        tabs.update(self._tabs(panels))

    def _tabs(self, panels: list[str]) -> Content:
        short = sum(len(TABS[panel][0]) + 2 for panel in panels) > self.size.width
        tabs = []
        for panel in panels:
            discussed = "lesson" in panels and self.session.lesson and self.session.lesson.page.panel == panel
            name = f"{'•' if discussed else ' '}{TABS[panel][short]} "
            if panel == self.current:
                tabs.append(Content.styled(name, f"bold {BACKGROUND} on {BLUE}"))
            else:
                tabs.append(Content.from_markup(f"[@click=screen.choose_panel('{panel}')]$name[/]", name=name))
        return Content().join(tabs).stylize_before(QUIET)
