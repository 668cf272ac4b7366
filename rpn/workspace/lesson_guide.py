"""A lesson in progress: pages of keys that the learner presses or has pressed, and questions."""

from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import accumulate
from typing import NamedTuple

from rpn.debugger import Script
from rpn.debugger.debugger import Moment
from rpn.lessons import Lesson, Page, Question
from rpn.listing.structure import KeyLine
from rpn.machine import Machine, Model, State
from rpn.machine.display import lit_text
from rpn.machine.keystrokes import read_keys
from rpn.plain_records import Count
from rpn.workspace.document import Program
from rpn.workspace.followers import debugger_for
from rpn.workspace.runner import Runner
from rpn.workspace.surroundings import Limits
from rpn.workspace.tasks import Task


class PageName(NamedTuple):
    """A page of a lesson, known in a way that outlasts corrections to the lesson's text."""

    title: str
    repeat: Count  # how many earlier pages of the same kind have this title


@dataclass
class Attempt:
    """How far the learner has got with one question."""

    hints: int = 0  # how many have been given
    is_revealed: bool = False  # the worked keys are shown
    is_right: bool = False
    mistake: str = ""  # what was wrong with the answer that was last checked
    checked_at: int = -1  # the count of key presses at that check, after which the mistake is out of date
    draft: Moment | None = None  # the calculator as the learner left it, to come back to
    answer: State | None = None  # in homework, the calculator as it stood when the answer was given


@lru_cache(maxsize=16)
def rehearsed(lesson: Lesson, limits: Limits) -> Script:
    """The lesson's keys, with the state that each leads to. A whole class shares one rehearsal."""
    debugger = debugger_for(lesson.listing, lesson.listing.loaded(), limits)
    return Script(debugger, [line.keys for page in lesson.pages for line in page.key_lines])


def display_of(state: State, model: Model) -> str:
    """What a calculator in this state shows, to be quoted in a sentence."""
    return " ".join(lit_text(state, model).split()).removesuffix(".")


def _finish_number(machine: Machine) -> None:
    """End the number that is being keyed in, or else the digits of a second try would be added to it."""
    machine.state.entry, machine.state.lift = None, True


class LessonGuide:
    """The learner's place in a lesson, and their attempt at each question."""

    def __init__(self, lesson: Lesson, runner: Runner, limits: Limits, *, is_homework: bool) -> None:
        self.lesson, self.pages, self.is_homework = lesson, lesson.pages, is_homework
        self.page_number = 0
        self.script = rehearsed(lesson, limits).for_debugger(runner.debugger)
        self.attempts = [Attempt() for _ in self.pages]
        # Saved attempts at questions that the lesson no longer has. They are kept in case their titles come back.
        self.orphaned_attempts: dict[PageName, Attempt] = {}
        self.saved_program: Program | None = None  # the steps that the learner last saved as a listing
        self._runner = runner
        self._first_lines = [0, *accumulate(len(page.key_lines) for page in self.pages)]

    @property
    def page(self) -> Page:
        return self.pages[self.page_number]

    @property
    def attempt(self) -> Attempt:
        return self.attempts[self.page_number]

    @property
    def page_start(self) -> int:
        """The script's position at the top of this page."""
        return self._start_of(self.page_number)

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
        return min(self.script.line - self._first_lines[self.page_number], len(self.page.key_lines))

    @property
    def page_done(self) -> bool:
        """Whether the page may be turned. A question in homework may be skipped."""
        if self.page.question:
            return self.attempt.is_right or self.is_homework
        return self.script.position >= self._start_of(self.page_number + 1)

    @property
    def finished(self) -> bool:
        return self.page_done and self.page_number == len(self.pages) - 1

    @property
    def strayed(self) -> bool:
        """Whether the learner has pressed other keys than the lesson's. Halting the program does not count."""
        return not (self.script.on_track or self._runner.busy or self._runner.debugger.halted)

    @property
    def next_key(self) -> str:
        has_one = self.script.on_track and not (self.page_done or self.page.question)
        return self.script.rest_of_line[0] if has_one and self.script.rest_of_line else ""

    @property
    def is_begun(self) -> bool:
        """Whether the learner has done anything that they might want to come back to."""
        is_touched = self._runner.debugger.state != self.script.state_at(0)
        return bool(self.page_number or is_touched or any(each != Attempt() for each in self.attempts))

    @property
    def has_own_steps(self) -> bool:
        """Whether the calculator holds a program that neither the lesson's keys nor a saved listing would give back."""
        program = self._runner.debugger.state.program
        return program != self.saved_program and not self.script.has_keyed(program)

    @property
    def has_new_work(self) -> bool:
        """In homework, whether the calculator has been used since this question was reached or last answered."""
        if not (self.is_homework and self.page.question):
            return False
        attempt = self.attempt
        arrived_with = attempt.draft.state if attempt.draft else self.script.state_at(self.page_start)
        return self._runner.debugger.state not in (arrived_with, attempt.answer)

    @property
    def wants_marking(self) -> bool:
        """Whether a program whose worked keys are shown should now be marked without being asked."""
        question, attempt = self.page.question, self.attempt
        is_open = question and question.checks and attempt.is_revealed and not attempt.is_right
        return bool(is_open and self._is_at_rest and attempt.checked_at != self._runner.debugger.presses)

    def work_not_given(self, page_number: int) -> State | None:
        """In homework, the calculator as it was left at a question, if it was used and is not the answer given."""
        attempt = self.attempts[page_number]
        if page_number == self.page_number:
            work = self._runner.debugger.state if self.page.question else None
        else:
            work = attempt.draft.state if attempt.draft else None
        return None if work in (attempt.answer, self.script.state_at(self._start_of(page_number))) else work

    def hint(self) -> None:
        if question := self.page.question:
            self.attempt.hints = min(self.attempt.hints + 1, len(question.hints))

    def reveal(self) -> None:
        """Show the worked keys or, if no hint has been shown yet, a hint."""
        if self.page.question and self.attempt.hints and not self.is_homework:
            self.attempt.is_revealed, self.attempt.mistake = True, ""
        else:
            self.hint()

    def check(self, *, quietly: bool = False) -> Task[None]:
        """Mark the answer on the calculator; or in homework, take it as it stands."""
        from rpn.testing.marking import mistake_in_slices  # it would delay the first frame

        question, attempt, debugger = self.page.question, self.attempt, self._runner.debugger
        if not question or attempt.is_right:
            return
        self._runner.skip_delays()
        self._runner.stop()
        if debugger.state.entry:
            self._runner.command(partial(debugger.amend, _finish_number))
        if self.is_homework:
            attempt.answer, attempt.draft = debugger.state.copy(), debugger.moment()
            return
        try:
            mistake = yield from mistake_in_slices(question, debugger.machine)
        finally:
            attempt.checked_at = debugger.presses  # even if it is abandoned, or it would start again at once
        attempt.is_right, attempt.mistake = not mistake, "" if quietly else mistake

    def press_worked_keys(self) -> None:
        """Start the question again, and answer it."""
        self._runner.command(partial(self.script.go_to, self.page_start))
        self.attempt.checked_at = -1
        strokes = read_keys(" ".join(line.keys for line in self.shown_lines), self.lesson.listing.model)
        self._runner.play([stroke.faces for stroke in strokes], show_each_key=True)

    def reset(self) -> None:
        """Put the calculator back as it was at the top of the page, but keep any steps of the learner's own."""
        before, has_own_steps = self._runner.debugger.state, self.has_own_steps
        self.script.go_to(self.page_start)
        if has_own_steps:
            state = self._runner.debugger.state
            state.program, state.programmed, state.from_listing = before.program, before.programmed, before.from_listing

    def follow(self) -> None:
        """Keep up with the machine, however it got where it is. A question's page is never turned by a key."""
        if question := self.page.question:
            self._follow_answer(question)
            return
        self.script.locate()
        position, last = self.script.position, len(self.pages) - 1
        while position < self.page_start:
            self.page_number -= 1
        while self.page_number < last and position > self._start_of(self.page_number + 1):
            if self.pages[self.page_number + 1].question:
                break
            self.page_number += 1

    def changes_calculator_at(self, page_number: int) -> bool:
        """Whether turning to that page puts another state into the calculator."""
        is_far = abs(page_number - self.page_number) > 1
        skips_keys = page_number > self.page_number and self.script.position < self._start_of(page_number)
        return bool(is_far or skips_keys or self.page.question or self.pages[page_number].question)

    def take_up(self, page_number: int, keys_pressed: int, *, was_on_track: bool) -> None:
        """Go on from a saved place, with the calculator already as it was then."""
        self.page_number = min(page_number, len(self.pages) - 1)
        script, debugger = self.script, self._runner.debugger
        script.position = min(self.page_start + keys_pressed, self._start_of(self.page_number + 1))
        script.on_track = was_on_track
        is_corrected = was_on_track and debugger.state != script.state_at(script.position)
        if is_corrected and not (self.page.question or self._runner.busy or debugger.halted):
            # The lesson's keys have been changed since, and the learner had only followed them.
            script.go_to(script.position)

    def turn_to(self, page_number: int) -> None:
        """Go to another page.

        A question starts from the lesson's own calculator, and the lesson goes on from that too. What the learner has
        done at the question is kept as its draft, and comes back with its page.
        """
        old, new = self.page_number, min(max(page_number, 0), len(self.pages) - 1)
        debugger = self._runner.debugger
        if new == old:
            return
        if self.page.question:
            is_untouched = debugger.state == self.script.state_at(self.page_start)
            self.attempt.draft = None if is_untouched else debugger.moment()
        changes_calculator = self.changes_calculator_at(new)
        self.page_number = new
        if changes_calculator:
            position = self._start_of(old if new == old - 1 else new)
            draft = self.attempt.draft
            self.script.position, self.script.on_track = position, True
            self._runner.command(partial(debugger.jump, draft) if draft else partial(self.script.go_to, position))

    @property
    def _is_at_rest(self) -> bool:
        state = self._runner.debugger.state
        return not (self._runner.busy or state.editing or state.pending)

    def _follow_answer(self, question: Question) -> None:
        """Notice a right number at once. One that is still being keyed in, or a program, waits for `check`."""
        from rpn.testing.marking import mistake_in  # it would delay the first frame

        debugger, attempt = self._runner.debugger, self.attempt
        if debugger.presses != attempt.checked_at:
            attempt.mistake = ""
        is_complete = self._is_at_rest and (attempt.is_revealed or not debugger.state.entry)
        if is_complete and not (question.checks or attempt.is_right or self.is_homework):
            attempt.is_right = not mistake_in(question, debugger.machine)

    def _start_of(self, page_number: int) -> int:
        return self.script.starts[self._first_lines[page_number]]
