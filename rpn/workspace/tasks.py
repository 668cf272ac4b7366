"""Commands that cannot be done at one go, because they ask a question or take long.

Such a command is a generator, called a task. It yields a `Question` and is sent the answer; or it yields None between
two slices of long work; or it yields a function, which is run apart from the workspace.
"""

from collections.abc import Callable, Generator
from functools import partial
from typing import Any, TypeVar

from rpn.errors import RpnError
from rpn.text import visible
from rpn.workspace.surroundings import Clock, Question, RunApart, Screen

Result = TypeVar("Result")
Task = Generator[Question | Callable[[], None] | None, Any, Result]
CANCEL = "Cancel"
YIELD_SECONDS = 0.005  # between two slices of work, so that keys and other users get their turn
_LONGEST_MESSAGE = 20_000


class CancelledError(Exception):
    """The user has backed out of a task."""


def choose(heading: str, message: str, *answers: str) -> Task[str]:
    """Ask for one of these answers. Backing out, or the answer Cancel, ends the task."""
    answer: str | None = yield Question("choice", heading, message, answers)
    if answer in (None, CANCEL):
        raise CancelledError
    assert answer
    return answer


def confirm(heading: str, message: str, consent: str) -> Task[None]:
    """Go on only with the user's consent."""
    yield from choose(heading, message, CANCEL, consent)


def inform(heading: str, message: str) -> Task[None]:
    """Say something that must not be missed, and wait until it has been read."""
    yield Question("choice", heading, message, ("OK",))


def ask(question: Question) -> Task[str]:
    """The answer to a question. Backing out ends the task."""
    answer: str | None = yield question
    if answer is None:
        raise CancelledError
    return answer


def apart(job: Callable[[], Result]) -> Task[Result]:
    """The result of a slow job, which must not touch the workspace since it may run in another thread."""
    results: list[Result] = []
    errors: list[Exception] = []

    def run() -> None:
        try:
            results.append(job())
        except Exception as error:  # it is raised again below, in the task
            errors.append(error)

    yield run
    if errors:
        raise errors[0]
    return results[0]


class TaskRunner:
    """Runs one task at a time. An error ends the task, and is shown."""

    def __init__(self, clock: Clock, screen: Screen, run_apart: RunApart, went_on: Callable[[], None]) -> None:
        """`went_on` is called whenever a task has gone on by itself, with no command."""
        self._clock, self._screen, self._run_apart, self._went_on = clock, screen, run_apart, went_on
        self._task: Task[None] | None = None
        self._is_between_slices = False
        self.question: Question | None = None

    @property
    def is_under_way(self) -> bool:
        return self._task is not None

    @property
    def is_working(self) -> bool:
        """Whether a task is under way and is not waiting for the user."""
        return self._task is not None and self.question is None

    def start(self, task: Task[None]) -> None:
        self._task = _showing_errors(task)
        self._advance(None)

    def answer(self, answer: str | None) -> None:
        """Reply to the question; with None, back out of it. An answer that it does not offer is ignored."""
        question = self.question
        if not question or (answer is not None and question.kind == "choice" and answer not in question.answers):
            return
        self.question = None
        self._screen.ask(None)
        self._advance(answer)

    def abandon(self) -> bool:
        """Give up a task that is between two slices of long work. False if there is none."""
        if not (self._task and self._is_between_slices):
            return False
        self._task.close()
        self._task = None
        return True

    def _advance(self, answer: str | None) -> None:
        task, self._task = self._task, None  # if it raises, no task is left behind to block the queue
        assert task
        try:
            need = task.send(answer)
        except StopIteration:
            return
        self._task, self._is_between_slices = task, need is None
        if isinstance(need, Question):
            self.question = need._replace(
                heading=visible(need.heading), message=visible(need.message[:_LONGEST_MESSAGE])
            )
            self._screen.ask(self.question)
        elif need is None:
            self._clock.call_later(YIELD_SECONDS, partial(self._resume, task))
        else:
            self._run_apart(need, partial(self._resume, task))

    def _resume(self, task: Task[None]) -> None:
        if task is self._task:
            self._advance(None)
            self._went_on()


def _showing_errors(task: Task[None]) -> Task[None]:
    try:
        yield from task
    except CancelledError:
        pass
    except RpnError as error:
        yield from inform("Nothing was changed", str(error))
