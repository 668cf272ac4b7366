"""The whiting cohort as a guide, for the listings that come with rpn."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from rpn.debugger import Script
from rpn.fisheries.examples import EXAMPLES
from rpn.listing import Listing
from rpn.workspace.runner import Runner

WHITING = EXAMPLES["whiting"]
_catches = cache(WHITING.cohort)


class Stage(NamedTuple):
    """One line of the example's keys, with what has been found before it and what it is for."""

    heading: str
    task: str
    finds: str  # F or N; empty for the first stage and the last
    keys: str
    age: str = ""  # whose F or N this stage finds


class ExampleGuide:
    """Takes the user through the cohort, a line of keys at a time. The first line is pressed at once."""

    def __init__(self, listing: Listing, runner: Runner) -> None:
        self._runner = runner
        self._stages = _stages(listing)
        self.script = Script(runner.debugger, [stage.keys for stage in self._stages[:2]], any_format=True)
        self.script.go_to(self.script.starts[1])
        # A script tries its keys out beforehand. For the later stages that waits for the first key, to start sooner.
        self._unrehearsed = [stage.keys for stage in self._stages[2:-1]]
        self._press_at_start = runner.debugger.last_press
        self.has_been_left = False  # The user has pressed other keys than the example's.

    @property
    def stage(self) -> Stage:
        return self._stages[self.script.line]

    @property
    def finished(self) -> bool:
        return self.script.finished

    @property
    def is_at_welcome(self) -> bool:
        return self.script.on_track and self.script.position == self.script.starts[1] and not self._runner.busy

    @property
    def is_ready_to_run(self) -> bool:
        """Whether the calculator stands at the start of a stage, with none of its keys pressed."""
        return self.script.on_track and self.script.position in self.script.starts[1:-1]

    @property
    def is_mid_run(self) -> bool:
        """Whether the program stands part-way through one of the example's runs."""
        return not self.has_been_left and (self._runner.debugger.running or not self.script.on_track)

    @property
    def next_key(self) -> str:
        return self.script.rest_of_line[0] if self.script.on_track and not self.finished else ""

    def rehearse_the_rest(self) -> None:
        self.script.extend(self._unrehearsed)
        self._unrehearsed = []

    def follow(self) -> None:
        """Keep up with the machine, however it got where it is."""
        if self._runner.debugger.last_press is not self._press_at_start:
            self.rehearse_the_rest()
        self.script.locate()
        if self.script.on_track or not self._runner.busy:
            self.has_been_left = not (self.script.on_track or self.script.is_part_way())

    def press_pending_keys(self) -> None:
        """Press this stage's keys as far as the program's first step, and stand there."""
        if self.script.on_track:
            self.rehearse_the_rest()
            self.script.press_to_next_run()
            self._runner.debugger.stop()

    def skip_to_iteration(self) -> None:
        """Go past any stage that finds N, since only the search for F iterates."""
        self.rehearse_the_rest()
        while not self.finished and self.stage.finds != "F":
            self.script.go_to(self.script.starts[self.script.line + 1])

    def forward(self) -> None:
        runner = self._runner
        runner.skip_delays()
        if runner.busy or (self.finished and not self.has_been_left):
            runner.stop()
        else:
            runner.finish_line(self.script)

    def back(self) -> None:
        self._runner.stop()
        self._runner.take_back_line(self.script)


def example_ages(catches: Sequence[Decimal | None]) -> list[str]:
    """The ages of these catches, if they are the whiting's."""
    known = list(_catches().items())[: len(catches)]
    same = [None if catch is None else float(catch) for catch in catches] == [catch for _, catch in known]
    return [age for age, _ in known] if same else []


def _stages(listing: Listing) -> list[Stage]:
    """The example's stages.

    The first only sets up, so that the next key runs the program; the last shows the result.
    """
    first, *moves = WHITING.moves(listing)
    ready, rest = _until_a_run(first.keys, listing)
    assumed = f"M = {WHITING.m:g} and F = {WHITING.terminal_f:g}"
    stages = [Stage("North Sea whiting:", f"store {assumed}, and key in the last catch.", "", ready)]
    if rest:
        stages.append(Stage(f"Age {first.age}:", f"{_caught(first.age)}. We assume {assumed}.", "N", rest, first.age))
    for before, move in pairwise([first, *moves]):
        if move.shows == "F":
            heading, task = (
                f"Age {before.age}: N = {before.result:.4g} million.",
                f"At age {move.age}, {_caught(move.age)}.",
            )
        else:
            heading, task = f"Age {before.age}: F = {before.result:.4f},", "by Newton's method."
        stages.append(Stage(heading, task, move.shows, move.keys, move.age))
    return [*stages, Stage("", f"It began with {moves[-1].result:.4g} million fish.", "", "")]


def _caught(age: str) -> str:
    return f"{_catches()[age]:g} million were caught"


def _until_a_run(keys: str, listing: Listing) -> tuple[str, str]:
    """Split the keys as late as possible before the one that first runs the program, and not within a number."""
    machine, words, split = listing.loaded(), keys.split(), 0
    steps: list[int] = []
    for count, word in enumerate(words, 1):
        machine.press(word, watcher=lambda step, _instruction, _state: steps.append(step))
        if any(steps):  # A key that is pressed by hand counts as step 0, so the program has run.
            break
        if not (machine.state.entry or machine.state.pending):
            split = count
    return " ".join(words[:split]), " ".join(words[split:])
