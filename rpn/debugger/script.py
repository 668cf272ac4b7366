"""Lines of keys that a learner is to follow, and the learner's place among them."""

from bisect import bisect_right
from collections.abc import Iterable
from copy import copy
from dataclasses import replace

from rpn.debugger.debugger import Debugger
from rpn.errors import RpnError
from rpn.machine import Instruction, State
from rpn.machine.keystrokes import read_keys
from rpn.text import quoted

REHEARSAL_STEPS = 100_000  # All of a script's runs together may take this many steps.
_LOOK_AHEAD = 1_000  # A halted run is tried for this many steps, to see whether it is one of the script's.


class ScriptError(RpnError):
    """A script's program does not stop."""


class Script:
    """The keys, with the state that each leads to. The states come from a rehearsal on a copy of the machine.

    A position is the number of keys already pressed. The machine is at a position whenever it has that position's
    state, whether it got there by keys, by single steps or by stepping back.
    """

    def __init__(self, debugger: Debugger, lines: Iterable[str], *, any_format: bool = False) -> None:
        """Start from the debugger's present state. With `any_format`, FIX, SCI and ENG are left to the learner."""
        self._debugger, self._any_format = debugger, any_format
        self._rehearsal = debugger.fork()
        self.faces: list[str] = []
        self.starts = [0]  # the position before each line, and after the last
        self._moments = [self._rehearsal.moment()]
        self._states = [self._comparable(self._moments[0].state)]
        self.position = 0  # where the machine was last seen
        self.on_track = True  # The machine was still at that position when it was last looked at.
        self.extend(lines)

    def extend(self, lines: Iterable[str]) -> None:
        """Add further lines, and rehearse them. Raises ScriptError if a program does not stop."""
        rehearsal = self._rehearsal
        for line in lines:
            for stroke in read_keys(line, rehearsal.machine.model):
                for face in stroke.after(rehearsal.state.pending):
                    rehearsal.key(face)
                    if not rehearsal.finish(REHEARSAL_STEPS - rehearsal.steps + self._moments[0].steps):
                        raise ScriptError(
                            f"the program was still running after {REHEARSAL_STEPS:,} steps, at {quoted(line)}"
                        )
                    self.faces.append(face)
                    self._moments.append(rehearsal.moment())
                    self._states.append(self._comparable(self._moments[-1].state))
            self.starts.append(len(self.faces))

    def for_debugger(self, debugger: Debugger) -> "Script":
        """The same script for another learner, without rehearsing it again. Neither may be extended afterwards."""
        other = copy(self)
        other._debugger, other.position, other.on_track = debugger, 0, True
        return other

    def state_at(self, position: int) -> State:
        """A copy of the state that the script's own keys give at this position."""
        return self._moments[position].state.copy()

    @property
    def line(self) -> int:
        """The line that the next key belongs to; the number of lines when all are done."""
        return bisect_right(self.starts, self.position) - 1

    @property
    def finished(self) -> bool:
        return self.position == len(self.faces)

    @property
    def rest_of_line(self) -> list[str]:
        return [] if self.finished else self.faces[self.position : self.starts[self.line + 1]]

    def has_keyed(self, program: tuple[Instruction, ...]) -> bool:
        """Whether the script's own keys ever leave this in program memory."""
        return any(state.program == program for state in self._states)

    def locate(self) -> None:
        """Set `position` and `on_track` from the machine's state.

        Where several positions have that state, it takes the one whose count of key presses is nearest.
        """
        present = self._comparable(self._debugger.state)
        matches = [at for at, state in enumerate(self._states) if state == present]
        self.on_track = bool(matches) and not self._debugger.halted
        if self.on_track:
            self.position = min(matches, key=lambda at: abs(self._moments[at].presses - self._debugger.presses))

    def is_part_way(self) -> bool:
        """Whether the machine is halted inside one of the script's runs, so that resuming it would rejoin the script.

        If so, the position moves to the key that starts that run, as stepping back may have led into an earlier one.
        """
        debugger = self._debugger
        if self.on_track and not debugger.halted:
            return False
        ahead = debugger.fork()
        ahead.resume()
        if not ahead.finish(_LOOK_AHEAD):
            return False
        end = self._comparable(ahead.state)
        starts = [at for at in range(len(self.faces)) if self._runs_program(at) and self._states[at + 1] == end]
        if starts:
            self.position = min(starts, key=lambda at: abs(at - self.position))
        return bool(starts)

    def _keys_to_next_run(self) -> list[str]:
        """The rest of the line, as far as the key that starts the program; nothing if it has no such key."""
        for count in range(len(self.rest_of_line)):
            if self._runs_program(self.position + count):
                return self.rest_of_line[: count + 1]
        return []

    def press_to_next_run(self) -> None:
        """Press the line's keys as far as the one that starts the program, which has then run none of its steps."""
        keys = self._keys_to_next_run()
        for face in keys:
            self._debugger.key(face)
        self.position += max(len(keys) - 1, 0)

    def _runs_program(self, position: int) -> bool:
        """Whether the key at this position starts a run. A single step does not count."""
        return self._moments[position + 1].steps > self._moments[position].steps and self.faces[position] != "SST"

    def go_to(self, position: int) -> None:
        """Put the machine into a position's state."""
        before = self._debugger.state
        self._debugger.jump(self._moments[position])
        if self._any_format:
            self._debugger.state.notation, self._debugger.state.places = before.notation, before.places
        self.position, self.on_track = position, True

    def _comparable(self, state: State) -> State:
        """The state without the parts that may differ from the script's."""
        return replace(state, notation="", places=0) if self._any_format else state
