"""A lesson in progress: pages of keys that the learner presses or has pressed, and questions."""

from dataclasses import dataclass
from itertools import accumulate

from rpn.debugger import Script
from rpn.lessons import Lesson, Page, Question
from rpn.listing.structure import KeyLine
from rpn.machine import Instruction
from rpn.machine.keystrokes import read_keys
from tui.run_controller import RunController

KEY_SECONDS = 0.16


@dataclass
class Attempt:
    """How far the learner has got with one question."""

    hints: int = 0  # that have been given
    is_revealed: bool = False  # the worked keys are shown
    is_right: bool = False
    mistake: str = ""  # in the answer that was last checked
    checked_at: int = 0  # the count of presses then, after which the mistake is out of date


class Guide:
    def __init__(self, lesson: Lesson, controller: RunController) -> None:
        self.title, self.pages = lesson.title, lesson.pages
        self.page_number = 0
        self._controller = controller
        self._script = Script(controller.debugger, [line.keys for page in self.pages for line in page.key_lines])
        self._first_lines = [0, *accumulate(len(page.key_lines) for page in self.pages)]
        self._attempts = [Attempt() for _ in self.pages]

    @property
    def page(self) -> Page:
        return self.pages[self.page_number]

    @property
    def attempt(self) -> Attempt:
        return self._attempts[self.page_number]

    @property
    def shown_lines(self) -> tuple[KeyLine, ...]:
        """The lines of keys that the learner can see on this page."""
        question = self.page.question
        return question.answer if question and self.attempt.is_revealed else self.page.key_lines

    @property
    def lines_done(self) -> int:
        """How many lines of keys on this page have been pressed."""
        if self.page.question:
            return len(self.shown_lines) if self.attempt.is_right else 0
        return min(self._script.line - self._first_lines[self.page_number], len(self.page.key_lines))

    @property
    def page_done(self) -> bool:
        if self.page.question:
            return self.attempt.is_right
        return self._script.position >= self._position(self.page_number + 1)

    @property
    def finished(self) -> bool:
        return self.page_done and self.page_number == len(self.pages) - 1

    @property
    def strayed(self) -> bool:
        """Whether the learner has pressed other keys than the lesson's. Halting the program does not count."""
        return not (self._script.on_track or self._controller.busy or self._controller.debugger.halted)

    @property
    def next_key(self) -> str:
        has_one = self._script.on_track and not (self.page_done or self.page.question)
        return self._script.rest_of_line[0] if has_one and self._script.rest_of_line else ""

    def has_keyed(self, program: tuple[Instruction, ...]) -> bool:
        """Whether this program belongs to the lesson: its own, or the learner's answer to a question."""
        return bool(self.page.question) or self._script.has_keyed(program)

    def hint(self) -> None:
        if question := self.page.question:
            self.attempt.hints = min(self.attempt.hints + 1, len(question.hints))
            self._controller.redraw()

    def reveal(self) -> None:
        """Show the worked keys or, if no hint has been shown yet, a hint."""
        if self.page.question and self.attempt.hints:
            self.attempt.is_revealed, self.attempt.mistake = True, ""
            self._controller.redraw()
        else:
            self.hint()

    def check(self) -> None:
        if (question := self.page.question) and not self.attempt.is_right:
            self._controller.hurry()
            self._controller.stop()
            self.attempt.mistake, self.attempt.checked_at = self._mark(question), self._controller.debugger.presses
            self._controller.redraw()

    def follow(self) -> None:
        """Keep up with the machine, however it got where it is. A question's page is never turned by a key."""
        if question := self.page.question:
            self._follow_answer(question)
            return
        self._script.locate()
        position, last = self._script.position, len(self.pages) - 1
        while position < self._position(self.page_number):
            self.page_number -= 1
        while self.page_number < last and position > self._position(self.page_number + 1):
            if self.pages[self.page_number + 1].question:
                break
            self.page_number += 1

    def forward(self) -> None:
        controller = self._controller
        controller.hurry()
        if controller.busy:  # a program that is slow to stop, or never will
            controller.stop()
        elif self.page_done:
            self._turn_page(1)
        elif not self.page.question:
            controller.finish_line(self._script, KEY_SECONDS)
        elif not self.attempt.is_revealed:
            self.check()
        else:
            self._go_to_page_start()
            keys = " ".join(line.keys for line in self.shown_lines)
            controller.play(read_keys(keys, controller.debugger.machine.model), KEY_SECONDS)

    def back(self) -> None:
        self._controller.stop()
        if not self.page.question and self._script.position > self._position(self.page_number):
            self._controller.take_back_line(self._script)
        else:
            self._turn_page(-1)

    def _follow_answer(self, question: Question) -> None:
        """Notice a right answer at once. A number that is still being keyed in, or a program, waits for `check`."""
        debugger, attempt = self._controller.debugger, self.attempt
        if debugger.presses != attempt.checked_at:
            attempt.mistake = ""
        is_at_rest = not (self._controller.busy or debugger.state.editing or debugger.state.pending)
        is_finished = attempt.is_revealed or not (question.checks or debugger.state.entry)
        if is_at_rest and is_finished and not attempt.is_right:
            self._mark(question)

    def _mark(self, question: Question) -> str:
        """Mark the answer on the calculator, and return what is wrong with it."""
        from rpn.testing.marking import mistake_in

        mistake = mistake_in(question, self._controller.debugger.machine)
        self.attempt.is_right = not mistake
        return mistake

    def _turn_page(self, change: int) -> None:
        """Go to another page. A question starts from the lesson's own state, and the lesson goes on from that too."""
        number = min(max(self.page_number + change, 0), len(self.pages) - 1)
        if number != self.page_number and (self.page.question or self.pages[number].question):
            position = self._position(max(number, self.page_number))
            self.page_number = number
            self._controller.command(lambda: self._script.go_to(position))
        else:
            self.page_number = number
            self._controller.redraw()

    def _go_to_page_start(self) -> None:
        self._controller.command(lambda: self._script.go_to(self._position(self.page_number)))

    def _position(self, page_number: int) -> int:
        return self._script.starts[self._first_lines[page_number]]
