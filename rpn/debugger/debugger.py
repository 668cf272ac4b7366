"""Stepping a machine forwards and back. Every key press and program step can be taken back."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from typing import NamedTuple, Protocol, TypeVar

from rpn.machine import Flow, Instruction, Machine, State
from rpn.machine.keystrokes import GO

HISTORY = 20_000  # how many steps and key presses can be taken back
# Each press refers to the one before it. That chain is cut after this many, so that it cannot grow for ever.
_MOST_LINKED_PRESSES = 1000


class Follower(Protocol):
    """Something that is told of each instruction, such as the stack in symbols, and is restored by stepping back.

    It must replace its fields and never change them in place, so that a shallow copy is a snapshot.
    """

    def watch(self, step: int, instruction: Instruction, state: State, /) -> None: ...


AnyFollower = TypeVar("AnyFollower", bound=Follower)


def _snapshot(follower: Follower) -> Follower:
    """A shallow copy. One is made at every step, and `copy.copy` would take as long as the step itself."""
    copy = object.__new__(type(follower))
    copy.__dict__ = follower.__dict__.copy()
    return copy


class Pause(NamedTuple):
    """A number that a running program shows for a moment."""

    display: str
    function: str  # PAUSE, -x-, STK or REG


class Press(NamedTuple):
    """A key press. `before.last_press` leads to the one before it, and so on to the first."""

    face: str
    before: Moment


class Moment(NamedTuple):
    """All that stepping back restores."""

    state: State
    followers: tuple[Follower, ...]
    halted: bool
    last_press: Press | None
    presses: int
    steps: int


class Goal(NamedTuple):
    """Where a run is to halt, short of the program's own stop. With no field set, it halts after one step."""

    next_step: int = 0  # The run halts when this step is next; with 0, at any step.
    most_returns: int | None = None  # It does not halt while more subroutine calls than this are unfinished.

    def is_reached(self, state: State) -> bool:
        is_at_step = self.next_step in (0, state.next_step)
        return is_at_step and (self.most_returns is None or len(state.returns) <= self.most_returns)


class Debugger:
    """A machine with breakpoints and a history.

    Keys and commands only start a program. The caller runs it, some steps at a time, with `advance`.
    """

    def __init__(self, machine: Machine, followers: Iterable[Follower] = (), history: int = HISTORY) -> None:
        """`history` is how many steps and key presses can be taken back."""
        self.machine = machine
        self.breakpoints: set[int] = set()
        self.pauses: deque[Pause] = deque()  # The program waits until the caller has shown and removed these.
        self.halted = False  # A program was stopped from outside, before it came to a stop of its own.
        self.earlier = machine.state.copy()  # the state before the latest key or command
        self.last_press: Press | None = None
        self.presses = 0
        self.steps = 0
        self.goal: Goal | None = None  # where the present run is to halt
        self._followers = tuple(followers)
        self._history: deque[Moment] = deque(maxlen=history)
        self._just_started = False  # A key has started the program, which has not yet run a step.

    @property
    def state(self) -> State:
        return self.machine.state

    @property
    def running(self) -> bool:
        return self.machine.state.running

    @property
    def at_breakpoint(self) -> bool:
        return self.halted and self.state.next_step in self.breakpoints

    @property
    def last_face(self) -> str:
        return self.last_press.face if self.last_press else ""

    def follower(self, kind: type[AnyFollower]) -> AnyFollower | None:
        """The follower of this class, if there is one."""
        return next((each for each in self._followers if isinstance(each, kind)), None)

    def key(self, face: str) -> None:
        """Press a physical key. As on the real machines, any key stops a running program and does nothing else."""
        if self.running:
            self.stop()
        elif self.halted and face == "R/S":
            self.resume()
        else:
            self._press(face)
            if self.running and self.state.next_step in self.breakpoints:
                self.stop()

    def key_in_pause(self, face: str) -> None:
        """Press a key while a program stands at a PAUSE, on a model that takes keys there. `end_pause` goes on."""
        self._add_to_history()
        self._count_press(face)
        self.state.running, self.state.paused = False, True
        self.machine.key(face, self._watch)

    def end_pause(self) -> None:
        """Let the program go on from a PAUSE at which keys were pressed."""
        self.machine.key(GO)

    def stop(self) -> None:
        """Halt a running program where it is. It can be resumed."""
        self.pauses.clear()
        self._just_started = False
        if self.state.paused:
            self.end_pause()
        if self.running:
            self.state.running, self.halted = False, True

    def resume(self) -> None:
        """Run on from here, past any breakpoint on this very step."""
        self._start(None)

    def run_to(self, step: int) -> None:
        """Run until this step is the next."""
        self._start(Goal(step))

    def step(self, *, over: bool = False) -> None:
        """Run one step; with `over`, a call and all of its subroutine. In PRGM mode, move on a step."""
        self.stop()
        state = self.state
        if state.editing:
            self.key("SST")
            return
        if over and state.program[state.next_step - 1].flow is Flow.CALL:
            self._start(Goal(self.machine.model.spec.step_after(state.next_step), len(state.returns)))
        else:
            self._start(Goal())
        self.advance(1)

    def advance(self, limit: int) -> int:
        """Run at most `limit` steps, and return how many ran. A pause or a breakpoint ends the slice early."""
        state, count = self.state, 0
        while count < limit and state.running and not self.pauses:
            # The key that starts a program and the first step are taken back together.
            if not self._just_started:
                self._history.append(self.moment())
            self._just_started = False
            self.machine.run(1, self._watch)
            self.steps += 1
            count += 1
            if state.running and (state.next_step in self.breakpoints or (self.goal and self.goal.is_reached(state))):
                state.running, self.halted = False, True
        return count

    def back(self) -> bool:
        """Take back the last step or key press. False if the history holds no more."""
        self.stop()
        if not self._history:
            return False
        self._restore(self._history.pop())
        return True

    def amend(self, change: Callable[[Machine], None]) -> None:
        """Change the machine from outside, as a card does, in a way that can be taken back."""
        self._remember()
        change(self.machine)

    def jump(self, moment: Moment) -> None:
        """Go to a moment of this or another run of the same model."""
        self._remember()
        self._restore(moment)

    def moment(self) -> Moment:
        """A snapshot of the present."""
        followers = tuple(map(_snapshot, self._followers))
        return Moment(self.state.copy(), followers, self.halted, self.last_press, self.presses, self.steps)

    def fork(self) -> Debugger:
        """A separate debugger with a copy of the present state, and no history or breakpoints."""
        other = Debugger(Machine(self.machine.model), history=1)
        other._restore(self.moment())
        return other

    def start_from(self, moment: Moment) -> None:
        """Take up a moment exactly as it was, with any run still under way, and with no history before it."""
        self._restore(moment)
        self.machine.state, self.halted = moment.state.copy(), moment.halted
        self._history.clear()

    def finish(self, limit: int) -> bool:
        """Run to the next stop without waiting at pauses. False if `limit` steps were not enough."""
        while self.running and limit:
            self.pauses.clear()
            limit -= self.advance(limit)
        self.pauses.clear()
        return not self.running

    def _remember(self) -> None:
        """Stop any program, and add the present to the history."""
        self.stop()
        self._add_to_history()

    def _add_to_history(self) -> None:
        self._history.append(self.moment())
        self.earlier = self._history[-1].state

    def _count_press(self, face: str) -> None:
        """Add a key to the chain of presses. The moment before it must already be in the history."""
        before = self._history[-1]
        self.presses += 1
        if self.presses % _MOST_LINKED_PRESSES == 0:
            before = before._replace(last_press=None)
        self.last_press = Press(face, before)

    def _press(self, face: str, *, afresh: bool = False) -> None:
        """Press a key. With `afresh`, it cannot be used up in completing a prefix or in clearing an Error."""
        self._remember()
        if afresh:
            self.state.pending, self.state.message = (), ""
        self._count_press(face)
        self.halted, self.goal = False, None
        self.machine.key(face, self._watch)
        self._just_started = self.running and self.state.next_step == self.earlier.next_step

    def _start(self, goal: Goal | None) -> None:
        """Start or resume the program. It halts at the goal, if there is one."""
        state = self.state
        if state.editing:
            return
        if self.halted:
            self.earlier = state.copy()
            state.running, self.halted = True, False
        elif not state.running:
            self._press("R/S", afresh=True)
        self.goal = goal

    def _restore(self, moment: Moment) -> None:
        """Go back to a moment. A program that was running then is left halted."""
        self.earlier = self.state
        self.machine.state = moment.state.copy()
        self._followers = tuple(map(_snapshot, moment.followers))
        self.halted = moment.halted or moment.state.running or moment.state.paused
        self.state.running = self.state.paused = False
        self.last_press, self.presses, self.steps = moment.last_press, moment.presses, moment.steps

    def _watch(self, step: int, instruction: Instruction, state: State) -> None:
        for follower in self._followers:
            follower.watch(step, instruction, state)
        for display in state.shown:
            self.pauses.append(Pause(display, instruction.function))
