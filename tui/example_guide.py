"""The whiting cohort as a guide, for the listings that come with rpn."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from rpn.debugger import Script
from rpn.fisheries.examples import EXAMPLES
from rpn.listing import Listing
from tui.actions import OPEN_LESSON, Offer
from tui.run_controller import RunController

WHITING = EXAMPLES["whiting"]
KEY_SECONDS = 0.16
_catches = cache(WHITING.cohort)


class Term(NamedTuple):
    symbol: str
    meaning: str


class Banner(NamedTuple):
    """What the example has to say at the moment."""

    heading: str
    text: str
    offer: Offer


class Stage(NamedTuple):
    heading: str
    task: str
    finds: str  # F or N
    keys: str


WELCOME_HEADING = "How many fish were in the sea?"
WELCOME = (
    "Whiting are North Sea fish. From the number caught at each age, this 1978 program works out how many were "
    "alive, oldest first."
)
TERMS = (
    Term("N", "fish alive as a year starts"),
    Term("F", "rate of death by fishing"),
    Term("M", "rate of death by other causes"),
    Term("Z", "F + M, the total rate"),
)
WELCOME_OFFERS = (
    Offer("→", "step", "runs one step of the program"),
    Offer("l", OPEN_LESSON, "teaches you the calculator"),
)


class ExampleGuide:
    """Takes the user through the cohort, a line of keys at a time. The first line is pressed at once."""

    def __init__(self, listing: Listing, controller: RunController) -> None:
        self._controller = controller
        self._stages = _stages(listing)
        self._script = Script(controller.debugger, [stage.keys for stage in self._stages[:2]], any_format=True)
        self._script.go_to(self._script.starts[1])
        self._unrehearsed = [stage.keys for stage in self._stages[2:-1]]  # until the first key, to start sooner
        self._first_press = controller.debugger.last_press
        self.is_left = False  # the user has gone their own way

    @property
    def finished(self) -> bool:
        return self._script.finished

    @property
    def is_at_welcome(self) -> bool:
        return self._script.on_track and self._script.position == self._script.starts[1] and not self._controller.busy

    @property
    def is_ready_to_run(self) -> bool:
        """Whether the calculator stands at the start of a stage, with none of its keys pressed."""
        return self._script.on_track and self._script.position in self._script.starts[1:-1]

    @property
    def next_key(self) -> str:
        return self._script.rest_of_line[0] if self._script.on_track and not self.finished else ""

    @property
    def banner(self) -> Banner:
        if self.is_left:
            back = Offer("n", "next", "returns to the example")
            return Banner("You have left the example.", "These numbers are your own.", back)
        if self.finished:
            lesson = Offer("l", OPEN_LESSON, "opens a lesson on why it works")
            return Banner("The cohort is rebuilt.", self._stages[-1].task, lesson)
        stage = self._stages[self._script.line]
        does = f"presses {stage.keys}"
        if stage.finds:
            does = (
                f"presses the keys that find {stage.finds}"
                if self.is_at_welcome
                else f"finds {stage.finds}: {stage.keys}"
            )
        return Banner(stage.heading, stage.task, Offer("n", "next", does))

    def follow(self) -> None:
        if self._controller.debugger.last_press is not self._first_press:
            self._script.extend(self._unrehearsed)
            self._unrehearsed = []
        self._script.locate()
        self.is_left = not (self._script.on_track or self._script.is_part_way())

    def press_pending_keys(self) -> None:
        """Press this stage's keys as far as the program's first step, and stand there."""
        if self._script.on_track:
            self._script.press_to_next_run()
            self._controller.debugger.stop()

    def forward(self) -> None:
        controller = self._controller
        controller.hurry()
        if controller.busy or (self.finished and not self.is_left):
            controller.stop()
        else:
            controller.finish_line(self._script, KEY_SECONDS)

    def back(self) -> None:
        self._controller.stop()
        self._controller.take_back_line(self._script)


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
        stages.append(Stage(f"Age {first.age}:", f"{_caught(first.age)}. We assume {assumed}.", "N", rest))
    for before, move in pairwise([first, *moves]):
        if move.shows == "F":
            heading, task = (
                f"Age {before.age}: N = {before.result:.4g} million.",
                f"At age {move.age}, {_caught(move.age)}.",
            )
        else:
            heading, task = f"Age {before.age}: F = {before.result:.4f},", "by Newton's method."
        stages.append(Stage(heading, task, move.shows, move.keys))
    return [*stages, Stage("", f"It began with {moves[-1].result:.4g} million fish.", "", "")]


def _caught(age: str) -> str:
    return f"{_catches()[age]:g} million were caught"


def _until_a_run(keys: str, listing: Listing) -> tuple[str, str]:
    """Split the keys as late as possible before the one that first runs the program, and not within a number."""
    machine, words, split = listing.loaded(), keys.split(), 0
    steps: list[int] = []
    for count, word in enumerate(words, 1):
        machine.press(word, watcher=lambda step, _instruction, _state: steps.append(step))
        if any(steps):
            break
        if not (machine.state.entry or machine.state.pending):
            split = count
    return " ".join(words[:split]), " ".join(words[split:])
