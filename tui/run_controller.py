"""The debugger in real time: running at a chosen speed, waiting at pauses, and pressing queued keys in turn."""

from collections import deque
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from textual.message_pump import MessagePump

from rpn.debugger import Debugger, Pause, Script
from rpn.machine.keystrokes import Stroke


class Speed(NamedTuple):
    name: str
    step_seconds: float


# A period of Mesnil's program is some 150 steps, and took its author from 8 to 13 seconds.
SPEEDS = SLOW, ORIGINAL, FULL = Speed("slow", 0.6), Speed("original", 1 / 15), Speed("full", 0)
SLICE = 1000  # steps between two looks at the keyboard: a few hundredths of a second
BREATH_SECONDS = 0.005
CAPPED_SECONDS = 0.2  # between two slices, where the speed is capped
PAUSE_SECONDS = {"PAUSE": 1.0, "-x-": 5.0, "STK": 1.5, "REG": 1.0}


class RunController:
    def __init__(
        self, debugger: Debugger, clock: MessagePump, changed: Callable[[str], None], steps_per_second: int | None
    ) -> None:
        """`changed` is called after each change, with the face of the key that made it, if one did."""
        self._slice, self._rest_seconds = SLICE, BREATH_SECONDS
        if steps_per_second:
            self._slice, self._rest_seconds = max(int(steps_per_second * CAPPED_SECONDS), 1), CAPPED_SECONDS
        self.debugger = debugger
        self.speed = FULL
        self.pause: Pause | None = None
        self._unpressed = 0
        self._clock, self._changed = clock, changed
        self._strokes: deque[Stroke] = deque()
        self._key_seconds = 0.0
        self._turn = 0  # a timer set in an earlier turn does nothing

    @property
    def busy(self) -> bool:
        return bool(self._strokes or self.pause or self.debugger.running)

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
            self.hurry()
        self._interrupt()
        self._key(face)
        self._go_on()

    def play(self, strokes: Iterable[Stroke], key_seconds: float = 0) -> None:
        """Press these keys, each when the program has stopped."""
        self._strokes.extend(strokes)
        self._key_seconds = key_seconds
        self._go_on()

    def command(self, act: Callable[[], object]) -> None:
        """Do something to the debugger, in place of what was going on."""
        self._interrupt()
        act()
        self._go_on()

    def stop(self) -> None:
        self.command(self.debugger.stop)

    def hurry(self) -> None:
        """Do what is queued without waiting, as far as one slice goes."""
        if self.busy:
            self._go_on(hurried=True)

    def finish_line(self, script: Script, key_seconds: float) -> None:
        """Press the rest of a script's line, first going back to where it was left if need be."""
        keys = script.rest_of_line
        if script.is_part_way():
            self.command(self.debugger.resume)
            keys = keys[1:]
        elif not script.on_track:
            self.command(lambda: script.go_to(script.position))
        self.play([Stroke(face, (face,)) for face in keys], key_seconds)

    def take_back_line(self, script: Script) -> None:
        start = max((start for start in script.starts if start < script.position), default=0)
        self.command(lambda: script.go_to(start))

    def take_unpressed(self) -> int:
        """How many queued keys a breakpoint has cut off since this was last asked."""
        count, self._unpressed = self._unpressed, 0
        return count

    def redraw(self) -> None:
        """Have the screen drawn again, for a change that is not the calculator's."""
        self._changed("")

    def set_speed(self, speed: Speed) -> None:
        self.speed = speed
        self._go_on()

    def _key_in_pause(self, face: str) -> None:
        """Press a key, and start the pause's second again unless the key has ended it."""
        self._strokes.clear()
        self.debugger.key_in_pause(face)
        self._changed(face)
        if self.debugger.state.paused:
            self._wait(PAUSE_SECONDS["PAUSE"])
        else:
            self._go_on()

    def _interrupt(self) -> None:
        self._strokes.clear()
        self.debugger.pauses.clear()
        if self.debugger.state.paused:
            self.debugger.end_pause()

    def _go_on(self, *, hurried: bool = False) -> None:
        self._wait(self._work(hurried))

    def _wait(self, seconds: float) -> None:
        """Go on after this long, if it is not 0, in place of any earlier wait."""
        self._turn += 1
        if seconds:
            self._clock.set_timer(seconds, partial(self._wake, self._turn))
        self._changed("")

    def _wake(self, turn: int) -> None:
        if turn == self._turn:
            self._go_on()

    def _work(self, hurried: bool) -> float:
        """Work until there is a reason to wait, and return for how long; 0 when all is done."""
        debugger, budget = self.debugger, self._slice
        step_seconds, key_seconds = (0, 0) if hurried else (self.speed.step_seconds, self._key_seconds)
        self.pause = None
        while budget > 0:
            if debugger.pauses:
                pause = debugger.pauses.popleft()
                is_on_tape = pause.function != "PAUSE" and self.speed is FULL
                if not (hurried or is_on_tape):
                    self.pause = pause
                    return PAUSE_SECONDS[pause.function]
            elif debugger.state.paused:
                debugger.end_pause()
            elif debugger.running:
                budget -= debugger.advance(1 if step_seconds else budget)
                self._drop_keys_if_halted()
                if not debugger.pauses and (wait := step_seconds if debugger.running else self._gap(key_seconds)):
                    return wait
            elif self._strokes:
                budget -= 10
                self._press_next()
                if not debugger.running and self._gap(key_seconds):
                    return key_seconds
            else:
                return 0
        return self._rest_seconds

    def _gap(self, key_seconds: float) -> float:
        return key_seconds if self._strokes else 0

    def _press_next(self) -> None:
        stroke = self._strokes.popleft()
        face, *rest = stroke.after(self.debugger.state.pending)
        self._strokes.extendleft(Stroke(each, (each,)) for each in reversed(rest))
        self._key(face)
        self._drop_keys_if_halted()

    def _key(self, face: str) -> None:
        self.debugger.key(face)
        self._changed(face)

    def _drop_keys_if_halted(self) -> None:
        if self.debugger.halted:
            self._unpressed = sum(len(stroke.faces) for stroke in self._strokes)
            self._strokes.clear()
