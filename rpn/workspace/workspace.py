"""The workspace itself: one queue of commands going in, and a view coming out."""

from collections import deque
from collections.abc import Callable
from functools import cache
from inspect import signature

from rpn.debugger import Debugger
from rpn.lessons import Lesson
from rpn.listing import Listing
from rpn.workspace import editor, handing_in, opening, saving  # noqa: F401 (this enters their commands in the table)
from rpn.workspace.commands import COMMANDS
from rpn.workspace.desk import Desk
from rpn.workspace.runner import Runner
from rpn.workspace.storage import Storage
from rpn.workspace.surroundings import Appearance, Clock, Limits, Question, RunApart, Screen, run_at_once
from rpn.workspace.tasks import Task, TaskRunner
from rpn.workspace.view import View, view_of

MOST_WAITING = 2000  # commands
_MOST_UPLOADS_WAITING = 20  # The waiting commands may hold as much text as this many uploads.
WATCH_SECONDS = 0.5  # between two looks at the open file
AUTOSAVE_SECONDS, BUSY_AUTOSAVE_SECONDS = 0.15, 1.0
# A command that arrives within this many steps of a program's start waits for them. Otherwise two quick presses of R/S
# would halt a program that two slow ones run twice.
HEAD_START_STEPS = 2000
_REPLIES = ("answer", "cancel")


class UnknownCommandError(ValueError):
    """A screen has sent a command that does not exist, or the wrong number of arguments."""


class Workspace:
    """All that one person does at one calculator.

    A screen makes one, draws its `view`, calls `begin`, and then calls `send` for each thing that the user does.
    """

    def __init__(
        self,
        start: Listing | Lesson,
        storage: Storage,
        clock: Clock,
        screen: Screen,
        *,
        limits: Limits | None = None,
        appearance: Appearance | None = None,
        run_apart: RunApart = run_at_once,
    ) -> None:
        """Raises RpnError if the lesson cannot be used. Nothing is sent to the screen until `begin`."""
        limits = limits or Limits()

        def runner_for(debugger: Debugger) -> Runner:
            return Runner(debugger, clock, screen, limits, self._went_on)

        self.desk = Desk(start, storage, screen, limits, appearance or Appearance(), runner_for)
        self._clock, self._screen = clock, screen
        self._tasks = TaskRunner(clock, screen, run_apart, self._went_on)
        self._waiting: deque[tuple[str, tuple[str, ...]]] = deque()
        self.is_open = False  # between `begin` and `close`
        self.is_restored = False  # `begin` has brought back any saved work, or is asking whether to.
        self.when_saved: Callable[[], None] = lambda: None  # called when the shelf holds the effect of every command
        self._is_taking_commands = False
        self._is_save_due = False
        self._head_start_ends = 0  # the debugger's count of steps up to which commands wait

    @property
    def question(self) -> Question | None:
        return self._tasks.question

    @property
    def is_settled(self) -> bool:
        """Whether every command that was sent has been carried out, and no question is open."""
        return self.is_open and not (self._waiting or self._tasks.is_under_way)

    def view(self) -> View:
        return view_of(self.desk.session, self.desk.appearance, is_working=self._tasks.is_working)

    def begin(self, *, resume: bool = False, pick_lesson: bool = False) -> None:
        """Bring back saved work, and start to take commands.

        With `resume`, a calculator with continuous memory starts on the program that it was left with.
        """
        self.is_open = True
        if pick_lesson:
            self._waiting.appendleft(("open_lesson", ()))
        self._tasks.start(self.desk.begin(resume=resume, offer_back=not pick_lesson))
        if self.desk.storage.has_folders:
            self._clock.call_later(WATCH_SECONDS, self._watch_file)
        self._went_on()

    def send(self, name: str, *arguments: str) -> None:
        """Carry out a command, after any that are waiting. Raises UnknownCommandError if there is no such command.

        `answer TEXT` and `cancel` reply to the open question. Until one of them does, other commands wait.
        """
        if len(arguments) not in _argument_counts().get(name, ()):
            raise UnknownCommandError(f"there is no command {name[:40]!r} with {len(arguments)} arguments")
        if name == "stop" and self._tasks.abandon():
            self.desk.tell("Stopped.")
        elif name == "quit" and self.question:
            # Quitting backs out of the question. If that leaves nothing to ask about, it also quits.
            self._waiting.clear()
            self._waiting.append(("cancel", ()))
            if not saving.would_lose_work(self.desk):
                self._waiting.append((name, ()))
        elif self._has_room() or (name in _REPLIES and self.question):
            self._waiting.append((name, arguments))
        else:
            self.desk.tell("Too many keys are waiting, so this one was not taken.", "warning")
        self._went_on()

    def save_now(self) -> None:
        """Write the work to the shelf, unless a command is part-way through changing it."""
        self._is_save_due = False
        if self.is_open and not self._tasks.is_under_way:
            self.desk.save()
            if not self._waiting:
                self.when_saved()

    def close(self) -> None:
        """Save the work, and stop all that runs by itself."""
        self.save_now()
        self.is_open = False
        self._tasks.abandon()
        self.desk.runner.wait(0)
        self.desk.autosave.close()

    def _has_room(self) -> bool:
        """Whether another command may wait. Behind an open question, pastes could otherwise fill a server's memory."""
        characters = sum(len(each) for _, arguments in self._waiting for each in arguments)
        return len(self._waiting) < MOST_WAITING and characters < _MOST_UPLOADS_WAITING * self.desk.limits.upload_bytes

    def _went_on(self) -> None:
        """Take whichever commands can now be taken, and have the screen redrawn and the work saved."""
        if not self.is_open or self._is_taking_commands:
            return
        self._is_taking_commands = True
        self.is_restored = self.is_restored or not self._tasks.is_working
        try:
            while self._take_next():
                pass
        finally:
            self._is_taking_commands = False
            self._screen.redraw()
            if self.desk.storage.shelf and not self._is_save_due:
                self._is_save_due = True
                delay = BUSY_AUTOSAVE_SECONDS if self.desk.debugger.running else AUTOSAVE_SECONDS
                self._clock.call_later(delay, self.save_now)

    def _take_next(self) -> bool:
        """Do the next thing that is waiting. False if nothing is, or if it must wait longer."""
        lesson = self.desk.session.lesson
        if self.question:
            reply = next((each for each in self._waiting if each[0] in _REPLIES), None)
            if not reply:
                return False
            self._waiting.remove(reply)
            name, arguments = reply
            self._tasks.answer(arguments[0] if name == "answer" else None)
        elif self._tasks.is_under_way:
            return False
        elif lesson and lesson.wants_marking:
            self._tasks.start(lesson.check(quietly=True))
        elif self._waiting and not self._has_head_start():
            name, arguments = self._waiting.popleft()
            if name not in _REPLIES:  # The question that it was meant for has gone.
                self._tasks.start(self._carry_out(name, arguments))
        else:
            return False
        return True

    def _carry_out(self, name: str, arguments: tuple[str, ...]) -> Task[None]:
        desk = self.desk
        if not desk.debugger.running:
            self._head_start_ends = desk.debugger.steps + HEAD_START_STEPS
        if task := COMMANDS[name](desk, *arguments):
            if self._is_save_due and desk.storage.has_folders:
                desk.save()  # Nothing is saved during a task, and a terminal may be closed while a question is open.
            yield from task

    def _has_head_start(self) -> bool:
        runner, debugger = self.desk.runner, self.desk.debugger
        is_racing = debugger.running and runner.speed == "full" and not runner.pause
        return is_racing and 0 < self._head_start_ends - debugger.steps <= HEAD_START_STEPS

    def _watch_file(self) -> None:
        if self.is_open:
            self._clock.call_later(WATCH_SECONDS, self._watch_file)
            if self.is_settled and self.desk.session.document.newly_changed():
                self.send("reload")


@cache
def _argument_counts() -> dict[str, range]:
    """How many arguments each command can take, by its name."""
    counts = {"answer": range(1, 2), "cancel": range(1)}
    for name, function in COMMANDS.items():
        _desk, *parameters = signature(function).parameters.values()
        required = [each for each in parameters if each.default is each.empty]
        counts[name] = range(len(required), len(parameters) + 1)
    return counts
