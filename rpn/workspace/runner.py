"""The debugger in real time: running at a chosen speed, waiting at pauses, and pressing queued keys in turn."""

from collections import deque
from collections.abc import Callable, Iterable
from functools import partial
from typing import Literal

from rpn.debugger import Debugger, Pause, Script
from rpn.machine import pause_milliseconds
from rpn.machine.keystrokes import Stroke
from rpn.machine.model import Faces
from rpn.text import count
from rpn.workspace.surroundings import Clock, Limits, Notice, Screen
from rpn.workspace.tasks import YIELD_SECONDS

Speed = Literal["full", "original", "slow"]
SPEEDS: tuple[Speed, ...] = ("full", "original", "slow")
SLOW_STEP_SECONDS = 0.6
KEY_SECONDS = 0.16  # between two keys that a lesson presses, so that each can be seen
SLICE = 1000  # steps between two looks at the keyboard: a few hundredths of a second
_CAPPED_SLICE = 200  # where the speed is capped, the computer is shared, and others wait for each slice
_STEPS_FOR_A_KEY = 10  # what a queued key counts as, in a slice
_MOST_MADE_UP = 0.1  # seconds of a late timer that are taken off the next wait


class Runner:
    """Runs a debugger's program as time passes, and presses queued keys whenever it stops."""

    def __init__(
        self, debugger: Debugger, clock: Clock, screen: Screen, limits: Limits, went_on: Callable[[], None]
    ) -> None:
        """`went_on` is called whenever the calculator has gone on by itself, with no command."""
        self.debugger = debugger
        self.speed: Speed = "full"
        self.pause: Pause | None = None  # the pause whose number is on the display
        self.queued: deque[Faces] = deque()  # the keys of each function that is still to be pressed
        self.shows_each_key = False
        self.waiting_seconds = 0.0  # the length of the present wait
        self.moved: Callable[[], None] = lambda: None  # called after each key, and each stretch of work
        self._clock, self._screen, self._went_on = clock, screen, went_on
        self._slice, self._rest_seconds = SLICE, YIELD_SECONDS
        if limits.steps_per_second:
            self._slice, self._rest_seconds = _CAPPED_SLICE, _CAPPED_SLICE / limits.steps_per_second
        self._timer_generation = 0  # a timer that was set in an earlier generation does nothing

    @property
    def busy(self) -> bool:
        return bool(self.queued or self.pause or self.debugger.running)

    @property
    def takes_keys(self) -> bool:
        """Whether the program stands at a PAUSE during which the keys work."""
        is_live = self.debugger.running or self.debugger.state.paused
        at_pause = self.pause is not None and self.pause.function == "PAUSE"
        return is_live and at_pause and self.debugger.machine.model.behaviour.takes_keys_in_pause

    def press(self, face: str) -> None:
        """Take a key from the user. Any keys that are queued are pressed first."""
        if self.takes_keys:
            self._key_in_pause(face)
            return
        if not self.debugger.running:
            self.skip_delays()
        self.command(partial(self._key, face))

    def play(self, functions: Iterable[Faces], *, show_each_key: bool = False) -> None:
        """Press the keys of these functions, each when the program has stopped."""
        self.queued.extend(functions)
        self.shows_each_key = show_each_key
        self.wait(self._work())

    def command(self, act: Callable[[], object]) -> None:
        """Do something to the debugger, in place of what was going on."""
        self.queued.clear()
        self.debugger.pauses.clear()
        if self.debugger.state.paused:
            self.debugger.end_pause()
        act()
        self.wait(self._work())

    def stop(self) -> None:
        self.command(self.debugger.stop)

    def skip_delays(self) -> None:
        """Do what is queued without waiting, as far as one slice goes."""
        if self.busy:
            self.wait(self._work(skip_delays=True))

    def finish_line(self, script: Script, *, show_each_key: bool = True) -> None:
        """Press the rest of a script's line, first going back to where it was left if need be."""
        is_part_way = script.is_part_way()
        faces = script.rest_of_line
        if is_part_way:
            self.command(self.debugger.resume)
            faces = [] if self.debugger.halted else faces[1:]
        elif not script.on_track:
            self.command(partial(script.go_to, script.position))
        self.play([(face,) for face in faces], show_each_key=show_each_key)

    def take_back_line(self, script: Script) -> None:
        start = max((start for start in script.starts if start < script.position), default=0)
        self.command(partial(script.go_to, start))

    def set_speed(self, speed: Speed) -> None:
        self.speed = speed
        if not self.pause:
            self.wait(self._work())

    def wait(self, seconds: float, late_by: float = 0) -> None:
        """Go on after this long, in place of any earlier wait. With 0, there is nothing to go on with."""
        self._timer_generation += 1
        self.waiting_seconds = seconds
        if seconds:
            delay = max(seconds - late_by, YIELD_SECONDS)
            self._clock.call_later(delay, partial(self._wake, self._timer_generation, self._clock.time() + delay))
        self.moved()

    def go_on_after(self, seconds: float) -> None:
        """Take up a run that was saved with this long still to wait."""
        self.waiting_seconds = max(seconds, YIELD_SECONDS) if self.busy or self.debugger.state.paused else 0
        if self.waiting_seconds:
            self.wait(self.waiting_seconds)

    def _wake(self, generation: int, due: float) -> None:
        if generation == self._timer_generation:
            seconds = self._work()
            # At the original speed the waits are short, and the timers' lateness would add up to a slower calculator.
            late_by = min(self._clock.time() - due, _MOST_MADE_UP) if self.speed == "original" else 0
            self.wait(seconds, late_by)
            self._went_on()

    def _key_in_pause(self, face: str) -> None:
        """Press a key, and start the pause again unless the key has ended it."""
        self.queued.clear()
        self.debugger.key_in_pause(face)
        self._screen.flash(face)
        self.wait(self._pause_seconds("PAUSE") if self.debugger.state.paused else self._work())

    def _pause_seconds(self, function: str) -> float:
        return pause_milliseconds(self.debugger.machine.model, function) / 1000

    def _work(self, *, skip_delays: bool = False) -> float:
        """Work until there is a reason to wait, and return for how long; 0 when all is done."""
        debugger, budget = self.debugger, SLICE if skip_delays else self._slice
        speed = "full" if skip_delays else self.speed
        key_seconds = KEY_SECONDS if self.shows_each_key and not skip_delays else 0
        self.pause = None
        while budget > 0:
            if debugger.pauses:
                pause = debugger.pauses.popleft()
                is_read_from_tape = pause.function != "PAUSE" and speed == "full"
                if not (skip_delays or is_read_from_tape):
                    self.pause = pause
                    return self._pause_seconds(pause.function)
                continue
            if debugger.state.paused:
                debugger.end_pause()
                continue
            if debugger.running:
                before = debugger.machine.milliseconds_run
                budget -= max(debugger.advance(budget if speed == "full" else 1), 1)
                real_seconds = (debugger.machine.milliseconds_run - before) / 1000
                step_seconds = {"full": 0, "original": real_seconds, "slow": SLOW_STEP_SECONDS}[speed]
                if debugger.running and step_seconds and not debugger.pauses:
                    return step_seconds
            elif self.queued:
                budget -= _STEPS_FOR_A_KEY
                self._press_next()
            else:
                return 0
            self._drop_keys_if_halted()
            if self.queued and key_seconds and not (debugger.running or debugger.pauses):
                return key_seconds
        return self._rest_seconds

    def _press_next(self) -> None:
        face, *rest = Stroke("", self.queued.popleft()).after(self.debugger.state.pending)
        self.queued.extendleft((each,) for each in reversed(rest))
        self._key(face)

    def _key(self, face: str) -> None:
        self.debugger.key(face)
        self._screen.flash(face)
        self.moved()

    def _drop_keys_if_halted(self) -> None:
        if self.debugger.halted and self.queued:
            self._screen.tell(
                Notice(f"Halted with {count(sum(map(len, self.queued)), 'key')} not yet pressed.", "warning")
            )
            self.queued.clear()
