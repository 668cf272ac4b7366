"""The panels beside the calculator: showing those that there is room for, and bringing forward what is new."""

from dataclasses import dataclass

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.geometry import Region
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Static

from tui.arrangement import NOTES, PICTURES, UPPER, Room, case_width, shown_panels
from tui.calculator.display import Leds
from tui.colours import BACKGROUND, BLUE, QUIET
from tui.command_line import CommandLine
from tui.fisheries.pictures import Picture
from tui.panels.example import ExampleBanner
from tui.panels.instructions import Instructions, has_instructions
from tui.panels.lesson import LessonControls, LessonPage
from tui.panels.listing import ProgramPanel
from tui.panels.registers import Registers
from tui.panels.stack import Stack
from tui.panels.status import Status
from tui.panels.tape import PaperTape
from tui.session import Session
from tui.view import View, clickable

# Each panel's id, with its names on a tab: where there is room, and where there is none.
TABS = {
    "lesson": ("Lesson", "Lesson"),
    "listing": ("Program", "Prgm"),
    "registers": ("Registers", "Regs"),
    "equation": ("Equation 4", "Plot"),
    "cohort": ("Cohort", "Cohort"),
    "runs": ("Runs compared", "Runs"),
    "instructions": ("How to use it", "Use"),
    "tape": ("Tape", "Tape"),
}
_LEAST_BELOW_PAGE = 4  # rows


class Panel(VerticalScroll, can_focus=False):
    def __init__(self, view: Widget, id: str) -> None:
        super().__init__(view, id=id, classes="panel")
        self.border_title = TABS[id][0]


class Tabs(View):
    names = Content()

    def draw(self) -> Content:
        return self.names


class SidePanels(Vertical):
    @dataclass
    class PictureMoved(Message):
        """A lesson's picture has no room beside its page, and goes in place of the keys. Empty for no picture."""

        picture: str

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.current, self._lower = "listing", "equation"
        self._is_zoomed = False
        self._shows_welcome = True  # until the user asks for a panel
        self._covering = ""  # the picture that is in place of the keys
        self._uncovered_page: object = None  # on which the user has asked for the keys back
        self._seen: dict[str, object] = {}

    def compose(self) -> ComposeResult:
        session = self.session
        if not self._room.is_single:  # as it most likely will be, which saves styling every panel twice
            self.set_classes("shared notes-below")
        yield Status(session)
        yield Leds(session)
        yield ExampleBanner(session)
        yield Panel(LessonPage(session), "lesson")
        yield LessonControls(session)
        yield Tabs(session)
        with Vertical(id="panels"):
            yield Horizontal(ProgramPanel(session), Panel(Registers(session), "registers"), id="upper")
            with Horizontal(id="lower"):
                yield from (Panel(Picture(session, name), name) for name in PICTURES)
                yield Panel(Instructions(session), "instructions")
                yield Panel(PaperTape(session), "tape")
        yield Stack(session)
        yield Horizontal(Static(":", id="colon"), CommandLine(session), id="typing")

    @property
    def available(self) -> list[str]:
        session, record = self.session, self.session.record
        panels = ["lesson"] if session.lesson and self._room.is_single else []
        panels += UPPER
        if record:
            panels += PICTURES if len(record.runs) > 1 or self._discussed == "runs" else PICTURES[:2]
        if has_instructions(session.listing) and not session.lesson:
            panels.append("instructions")
        return [*panels, "tape"] if session.tape else panels

    def on_mount(self) -> None:
        self.show()

    def on_resize(self) -> None:
        self.show()

    def choose(self, panel: str) -> None:
        self._shows_welcome = False
        self._bring_forward(panel)
        self.show()

    def toggle_zoom(self) -> None:
        self._is_zoomed, self._shows_welcome = not self._is_zoomed, False
        self.show()

    def cycle(self, change: int) -> None:
        panels = self.available
        if self._welcome_is_alone:
            self.choose(self.current)
        else:
            self.choose(panels[(panels.index(self.current) + change) % len(panels)])

    def reveal_listing(self) -> None:
        if not self.query_one(ProgramPanel).display or self._welcome_is_alone:
            self.choose("listing")

    def uncover_keys(self) -> bool:
        """Take a lesson's picture off the keys for the rest of its page. False if none is there."""
        self._uncovered_page = self._page
        return bool(self._covering)

    def scroll_panel(self, direction: int) -> None:
        """Scroll a lesson's page if it is too long for its place, and otherwise the current panel."""
        page = self.query_one("#lesson")
        panel = page if page.display and page.max_scroll_y else self.query_one(f"#{self.current}")
        panel.scroll_relative(y=direction * max(panel.size.height - 1, 1), animate=False, force=True)

    def show(self) -> None:
        self._follow_session()
        self._arrange()
        for view in self.query("View, ProgramPanel"):
            if isinstance(view, View | ProgramPanel):
                view.show()

    @property
    def _room(self) -> Room:
        """The space for the panels. It comes from the terminal's size, so that it is known before the first layout."""
        (width, height), has_keypad = self.app.size, not self.session.appearance.keypad_hidden
        return Room(width - 1 - (case_width(width) if has_keypad else 0), height - 1, self._is_zoomed, has_keypad)

    @property
    def _page(self) -> object:
        guide = self.session.lesson
        return (guide, guide.page_number) if guide else None

    @property
    def _discussed(self) -> str:
        """The panel that the lesson's page talks about."""
        return self.session.lesson.page.panel if self.session.lesson else ""

    @property
    def _is_welcoming(self) -> bool:
        return bool(self._shows_welcome and self.session.example and self.session.example.is_at_welcome)

    @property
    def _welcome_is_alone(self) -> bool:
        return self._is_welcoming and (self._room.is_single or not self._room.is_tall)

    def _is_new(self, what: str, value: object) -> bool:
        """Whether this differs from its value when last asked."""
        before, self._seen[what] = self._seen.get(what), value
        return value != before

    def _bring_forward(self, panel: str) -> None:
        self.current = panel
        if panel in (*PICTURES, *NOTES):
            self._lower = panel

    def _follow_session(self) -> None:
        """Bring forward whichever panel has something new to show, unless the user is stepping through the program."""
        session, record, guide = self.session, self.session.record, self.session.lesson
        if self._is_new("opened", session.debugger):
            self._shows_welcome, self._lower = True, "equation" if record else "instructions"
            self._bring_forward("instructions" if "instructions" in self.available and not record else "listing")
        if self._is_new("editing", session.state.editing) and session.state.editing and not guide:
            self._bring_forward("listing")
        is_stepping = session.debugger.halted or session.debugger.last_face == "SST"
        news = "tape" if self._is_new("tape", session.tape) and session.tape else ""
        if (
            self._is_new("cohort", record and (record.last, record.periods))
            and record
            and (record.last or record.periods)
        ):
            news = "equation" if record.periods and record.periods[-1].n is None else "cohort"
        if news and not guide and not (is_stepping and self._room.is_single):
            self._bring_forward("equation" if news == "cohort" and not self._room.is_single else news)
        if self._is_new("page", self._page) and guide:
            self._bring_forward(self._discussed or "listing")
            self._bring_forward("lesson" if "lesson" in self.available else self.current)
            self.query_one("#lesson").scroll_home(animate=False)
        if guide and self._is_new("place", (self._page, guide.lines_done, repr(guide.attempt))):
            self.call_after_refresh(self._reveal_latest_row)

    def _reveal_latest_row(self) -> None:
        row = self.query_one(LessonPage).latest_row
        self.query_one("#lesson").scroll_to_region(Region(0, row, 1, 1), animate=False, force=True)

    def _arrange(self) -> None:
        session, room, available = self.session, self._room, self.available
        if self.current not in available:
            self.current = available[0]
        if self._lower not in available:
            self._lower = next((panel for panel in available if panel not in ("lesson", *UPPER)), "instructions")
        page_is_alone = self.current == "lesson"
        covering = ""
        if self._welcome_is_alone:
            shown = []
        elif page_is_alone:
            shown = [self._discussed] if self._discussed in UPPER else []
            if self._discussed in PICTURES and self._uncovered_page != self._page and not room.is_zoomed:
                covering = self._discussed
        else:
            shown = shown_panels(room, available, self.current, self._lower, in_lesson=bool(session.lesson))
            shown = [panel for panel in shown if panel in UPPER or not self._is_welcoming]
        if covering != self._covering:
            self._covering = covering
            self.post_message(self.PictureMoved(covering))
        self.query_one(ExampleBanner).is_welcome = self._is_welcoming
        state = (room, available, shown, self.current, self._is_welcoming, bool(session.example), bool(session.lesson))
        if self._is_new("arrangement", state):
            self._lay_out(room, available, shown)

    def _lay_out(self, room: Room, available: list[str], shown: list[str]) -> None:
        session, page_is_alone = self.session, self.current == "lesson"
        for panel in (*UPPER, *PICTURES, *NOTES):
            widget = self.query_one(f"#{panel}")
            widget.display = panel in shown
            widget.set_class(panel == self.current, "current")
        has_upper, has_lower = (any(panel in shown for panel in row) for row in (UPPER, (*PICTURES, *NOTES)))
        has_page = bool(session.lesson) and (page_is_alone or not room.is_single)
        picture_needs_room = any(panel in shown for panel in PICTURES) and not room.is_tall
        displays = {
            "Leds": not room.has_keypad,
            "ExampleBanner": bool(session.example),
            "#lesson": has_page,
            "LessonControls": bool(session.lesson),
            "Tabs": not (set(available) <= set(shown) or page_is_alone or self._is_welcoming),
            "#panels": bool(shown),
            "#upper": has_upper,
            "#lower": has_lower,
            "Stack": not (self._welcome_is_alone or picture_needs_room or (page_is_alone and shown)),
        }
        for selector, is_displayed in displays.items():
            self.query_one(selector).display = is_displayed
        classes = {
            "shared": not room.is_single,
            "page-alone": page_is_alone,
            "welcome-alone": self._welcome_is_alone,
            "side-by-side": not room.has_keypad and shown[:1] == ["listing"] and has_lower,
            "notes-below": has_upper and room.has_keypad and not any(panel in shown for panel in PICTURES),
        }
        self.update_classes(classes)
        self.query_one("#lesson").styles.max_height = room.height - 2 - _LEAST_BELOW_PAGE if page_is_alone else "45%"
        self.query_one(Tabs).names = self._tabs(available, shown)

    def _tabs(self, panels: list[str], shown: list[str]) -> Content:
        is_short = sum(len(TABS[panel][0]) + 2 for panel in panels) > self._room.width
        names = {panel: TABS[panel][1 if is_short else 0] for panel in panels}
        gap = " " if sum(len(name) + 2 for name in names.values()) <= self._room.width else ""
        tabs = []
        for panel, name in names.items():
            if panel == self.current:
                tabs.append(Content.styled(f"{gap}{name} ", f"bold {BACKGROUND} on {BLUE}"))
            else:
                tab = Content.styled(f"{gap}{name} ", BLUE if panel in shown else QUIET)
                tabs.append(clickable(tab, f"choose_panel('{panel}')"))
        return Content().join(tabs)
