"""A lesson in progress: pages of text, and keys that the learner presses or has pressed."""

from itertools import accumulate
from typing import NamedTuple

from rpn.debugger import Script
from rpn.lessons import Lesson
from rpn.listing.structure import KeyLine
from rpn.machine import Instruction
from rpn.machine.keystrokes import Stroke
from tui.run_controller import RunController

KEY_SECONDS = 0.16


class Line(NamedTuple):
    keys: str
    result: str = ""  # what the keys will show


class Page(NamedTuple):
    title: str
    parts: tuple[str | Line, ...]  # paragraphs and lines of keys, in reading order
    panel: str = ""  # that the page talks about

    @property
    def lines(self) -> list[Line]:
        return [part for part in self.parts if isinstance(part, Line)]


def lesson_pages(lesson: Lesson) -> list[Page]:
    def shown(part: str | KeyLine) -> str | Line:
        return part if isinstance(part, str) else Line(part.keys, ", ".join(map(str, part.expectations)))

    return [Page(page.title, tuple(map(shown, page.parts)), page.panel) for page in lesson.pages]


class Guide:
    def __init__(self, lesson: Lesson, controller: RunController) -> None:
        self.title = lesson.title
        self.pages = pages = lesson_pages(lesson)
        self.page_number = 0
        self._controller = controller
        self._script = Script(controller.debugger, [line.keys for page in pages for line in page.lines])
        self._first_lines = [0, *accumulate(len(page.lines) for page in pages)]

    @property
    def page(self) -> Page:
        return self.pages[self.page_number]

    @property
    def lines_done(self) -> int:
        """On this page."""
        return min(self._script.line - self._first_lines[self.page_number], len(self.page.lines))

    @property
    def page_done(self) -> bool:
        return self._script.position >= self._position(self.page_number + 1)

    @property
    def finished(self) -> bool:
        return self.page_done and self.page_number == len(self.pages) - 1

    @property
    def strayed(self) -> bool:
        """The learner has gone their own way, and not merely halted the program."""
        return not (self._script.on_track or self._controller.busy or self._controller.debugger.halted)

    @property
    def next_key(self) -> str:
        return self._script.rest_of_line[0] if self._script.on_track and not self.page_done else ""

    def has_keyed(self, program: tuple[Instruction, ...]) -> bool:
        return self._script.has_keyed(program)

    def hint(self) -> None:
        """Give a hint for the page's question."""

    def check(self) -> None:
        """Check the answer to the page's question."""

    def reveal(self) -> None:
        """Show the worked answer to the page's question."""

    def follow(self) -> None:
        """Keep up with the machine, however it got where it is."""
        self._script.locate()
        position, last = self._script.position, len(self.pages) - 1
        while position < self._position(self.page_number):
            self.page_number -= 1
        while self.page_number < last and position > self._position(self.page_number + 1):
            self.page_number += 1

    def forward(self) -> None:
        controller, script = self._controller, self._script
        controller.hurry()
        if controller.busy:  # a program that is slow to stop, or never will
            controller.stop()
            return
        if self.page_done:
            self._turn_page(1)
            return
        keys = script.rest_of_line
        if script.is_part_way():
            controller.command(controller.debugger.resume)
            keys = keys[1:]
        elif not script.on_track:
            controller.command(lambda: script.go_to(script.position))
        controller.play([Stroke(face, (face,)) for face in keys], KEY_SECONDS)

    def back(self) -> None:
        self._controller.stop()
        script = self._script
        if script.position > self._position(self.page_number):
            start = max((start for start in script.starts if start < script.position), default=0)
            self._controller.command(lambda: script.go_to(start))
        else:
            self._turn_page(-1)

    def _turn_page(self, change: int) -> None:
        self.page_number = min(max(self.page_number + change, 0), len(self.pages) - 1)
        self._controller.stop()  # which has the page drawn

    def _position(self, page_number: int) -> int:
        return self._script.starts[self._first_lines[page_number]]
