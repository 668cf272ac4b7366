"""Doing what a person at the calculator would: pressing the listing's keys, reading X, and retrying when it fails.

The operator never sees the reference. All that it knows of the answer is Pope's approximation, which lies above it.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from rpn.fisheries.driving.procedure import Procedure, ProcedureError, keyed
from rpn.fisheries.limits import ATTAINABLE_PRECISION, DEFAULT_TOLERANCE
from rpn.fisheries.methods.pope import pope_f
from rpn.machine import State, StepBudgetError

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from rpn.listing import Listing

# A period is given up after this many steps. The longest run of Mesnil's program that still ends on the right root,
# after a jump to F = −230, takes half as many.
MOST_STEPS = 20_000
_OVERFLOW = 9.999999999e99


class Period(NamedTuple):
    """What the calculator gave for one period. F and N are NaN if it gave nothing."""

    f: float
    n: float
    iterations: int = 0
    restarts: int = 0  # how often the program started again by itself
    failure: str = ""  # what went wrong when the listing was left to itself
    remedy: str = ""  # what the operator did about it
    is_keyed_in: bool = False  # F was worked out elsewhere, because the listing could not
    milliseconds: int = 0  # how long the program would have run on the real calculator

    @property
    def intervention(self) -> str:
        return "; ".join(filter(None, (self.failure, self.remedy)))


class _StuckError(Exception):
    """The calculator shows no number that could be written down."""


class Operator:
    """Runs one listing, a period at a time.

    `start` or `resume` begins a cohort, and `back` does each earlier period. Key sequences go by their names in the
    listing's header, so "f" is `cohort-f`. `procedure.py` says what each one does.
    """

    def __init__(self, listing: Listing, tolerance: float = DEFAULT_TOLERANCE) -> None:
        self.procedure = Procedure.of(listing)
        self._tolerance = tolerance
        self._placeholders: dict[str, float] = {}  # the number for each placeholder in the keys, such as {catch}
        self._iterations = self._milliseconds = 0
        self._restart_states: list[State] = []
        self._machine = listing.loaded()
        self._call_after_step(self.procedure.estimate_step, self._count_iteration)
        self._call_after_step(self.procedure.restart_step, self._count_restart)
        self._just_loaded = self._machine.state.copy()

    def start(self, catch: float, f: float, m: float, complete: bool = False) -> Period:
        """Work out N for a cohort's last period from its terminal F. `complete` says that no fish survive it."""
        self._switch_on(catch=catch, f=f, m=m, tolerance=self._tolerance)
        try:
            n = self._press_for_n("complete" if complete else "start")
        except _StuckError as stuck:
            return Period(math.nan, math.nan, failure=str(stuck), remedy="gave up")
        return Period(float(keyed(f)), n)

    def mean(self, numbers: Sequence[float]) -> float:
        """The mean of some Fs that the calculator has shown, worked out on its keys."""
        first, *rest = map(keyed, numbers)
        self._switch_on()
        self._machine.press(f"{first} ENTER {' '.join(f'{each} +' for each in rest)} {len(numbers)} /")
        return float(self._machine.state.x)

    def resume(self, n: float, f: float, m: float) -> None:
        """Take up a cohort of which `n` fish survive the next period to be run, with `f` as the first guess."""
        self._switch_on(n=n, f=f, m=m, tolerance=self._tolerance)
        try:
            self._press("resume")
        except _StuckError as stuck:
            raise ProcedureError(f"{self.procedure.name}: the keys of cohort-resume fail: {stuck}") from None

    def back(self, catch: float, m: float) -> Period:
        """Work out F and N for the period before the one last run, stepping in if the listing fails."""
        self._iterations, self._milliseconds, self._restart_states = 0, 0, []
        survivors, guess = self._placeholders["n"], self._placeholders["f"]
        setup = {"n": survivors, "f": guess, "m": m, "tolerance": self._tolerance}
        f, n, failure = self._attempt(catch, m, setup)
        remedy, is_keyed_in = "", False
        if failure and "resume" not in self.procedure.sequences:
            remedy = "the listing has no cohort-resume to try again with"
        elif failure and catch == 0:
            failure = f"zero catch: {failure}"
            f, n, remedy = self._skip_fishing(survivors, guess, m)
            is_keyed_in = not math.isnan(f)
        elif failure and self._was_left_unready(catch, m, setup):
            f, n = math.nan, math.nan
            remedy = "gave up, as the listing does not leave the calculator ready for another period"
        elif failure:
            f, n, remedy = self._retry_from_pope(catch, survivors, m)
        return Period(
            f, n, self._iterations, len(self._restart_states), failure, remedy, is_keyed_in, self._milliseconds
        )

    def _was_left_unready(self, catch: float, m: float, setup: dict[str, float]) -> bool:
        """Whether the period fails only because of what the previous one left in the calculator.

        It is tried again, from the same start, on a calculator just loaded. If that succeeds the fault is the
        listing's, and keying in another start would hide it.
        """
        if "{f}" not in self.procedure.sequences["resume"]:  # The same start cannot be keyed in again.
            return False
        # This attempt is only a test, so it must not add to the period's counts.
        counts = self._iterations, self._milliseconds, self._restart_states
        self._restart_states = []
        *_, failure = self._attempt(catch, m, setup, afresh=True)
        self._iterations, self._milliseconds, self._restart_states = counts
        return not failure

    def _retry_from_pope(self, catch: float, survivors: float, m: float) -> tuple[float, float, str]:
        """Run the period again with Pope's F as the first guess. Gives F, N and what was done."""
        start = float(f"{pope_f(catch, survivors, m):.4g}")
        setup = {"n": survivors, "f": start, "m": m, "tolerance": self._tolerance}
        remedy = f"keyed in Pope's F = {start:g} as the start"
        f, n, failure = self._attempt(catch, m, setup, afresh=True)
        if failure and self._tolerance < ATTAINABLE_PRECISION:
            remedy += f", and a tolerance of {ATTAINABLE_PRECISION:g}"
            f, n, failure = self._attempt(catch, m, setup | {"tolerance": ATTAINABLE_PRECISION}, afresh=True)
        if failure:
            remedy += f", in vain: {failure}"
        return f, n, remedy

    def _skip_fishing(self, survivors: float, guess: float, m: float) -> tuple[float, float, str]:
        """Take a period with no catch as F = 0, and have the listing work out N. Gives F, N and what was done."""
        if "zero" not in self.procedure.sequences:
            return math.nan, math.nan, "the listing has no cohort-zero to go on with"
        try:
            self.resume(survivors, guess, m)
            return 0.0, self._press_for_n("zero"), "keyed in the exact F = 0"
        except _StuckError as stuck:
            return math.nan, math.nan, f"keyed in the exact F = 0, in vain: {stuck}"

    def _attempt(
        self, catch: float, m: float, setup: dict[str, float], afresh: bool = False
    ) -> tuple[float, float, str]:
        """Run one period, and return F, N and what is wrong with them.

        With `afresh`, or if M or the tolerance has changed, the calculator first starts again from `setup`.
        """
        failure = ""
        try:
            if afresh or any(self._is_stale(name, setup[name]) for name in ("m", "tolerance")):
                self._switch_on(**setup)
                self._press("resume")
            self._placeholders |= setup | {"catch": catch}
            f = self._press("f")
            failure = self._why_impossible(f, catch / setup["n"], m)
            n = self._press_for_n("n")
        except _StuckError as stuck:
            return math.nan, math.nan, failure or str(stuck)
        if f > 0:  # Only such an F can be the next period's first guess.
            self._placeholders["f"] = f
        return f, n, failure

    def _is_stale(self, name: str, number: float) -> bool:
        """Whether the calculator holds another value for this name, which the period's own keys will not replace."""
        return self._placeholders[name] != number and f"{{{name}}}" not in self.procedure.sequences["f"]

    def _why_impossible(self, f: float, ratio: float, m: float) -> str:
        """Why this cannot be the F for this ratio of catch to survivors, if it cannot."""
        if f < 0:
            return f"wrong root: stopped on F = {f:.4g}"
        # F lies between the values for the whole catch being taken at the start of the period, and at its middle.
        low, high = math.log1p(ratio * math.exp(-m)), math.log1p(ratio * math.exp(-m / 2))
        outside = max(low - f, f - high) - 1e-8  # Ten-digit arithmetic may stray this far.
        if outside > self._tolerance:
            return f"wrong value: settled on F = {f:.4g}"
        # The stopping test is absolute, so an F near the tolerance can pass it with no correct digit.
        is_over_5_percent_out = outside > high / 20
        return f"too few digits: stopped on F = {f:.4g}" if is_over_5_percent_out else ""

    def _switch_on(self, **placeholders: float) -> None:
        """Start from a calculator that has just been loaded, with only these numbers known."""
        # Off and on again clears an error, a runaway program and pending subroutines alike, on every model.
        self._machine.state = self._just_loaded.copy()
        self._placeholders = placeholders

    def _press_for_n(self, sequence: str) -> float:
        """Press a key sequence that should give N, and note the result for the next period."""
        n = self._press(sequence)
        if n <= 0:
            raise _StuckError(f"wrong value: N = {n:.4g}")
        self._placeholders["n"] = n
        return n

    def _press(self, sequence: str) -> float:
        """Press one of the header's key sequences, and return X. Raises _StuckError if that is no usable number."""
        machine = self._machine
        try:
            machine.press(self.procedure.keys(sequence, **self._placeholders), MOST_STEPS)
        except StepBudgetError:
            raise _StuckError(f"endless loop: stopped after {MOST_STEPS:,} steps") from None
        finally:
            self._milliseconds += machine.milliseconds_run
        if machine.state.message:
            raise _StuckError(f"the display shows {machine.display}")
        x = float(machine.state.x)
        if abs(x) >= _OVERFLOW:
            raise _StuckError(f"overflow: halted on {machine.display}")
        return x

    def _call_after_step(self, step: int | None, callback: Callable[[State], None]) -> None:
        """Have `callback` called whenever this step has run. A watcher on every step would halve the speed."""
        if step is None:
            return
        program = list(self._machine.state.program)
        instruction = program[step - 1]

        def run(state: State) -> None:
            instruction.run(state)
            callback(state)

        program[step - 1] = replace(instruction, run=run)
        self._machine.load(program)

    def _count_iteration(self, _: State) -> None:
        self._iterations += 1

    def _count_restart(self, state: State) -> None:
        # A restart from the same state as the last one will come round again for ever.
        repeated = bool(self._restart_states) and state == self._restart_states[-1]
        self._restart_states.append(state.copy())
        if repeated:
            raise _StuckError("endless restart: falls into the wrong root every time")
