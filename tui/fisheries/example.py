"""The whiting cohort as a guide, for the listings that come with rpn."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from typing import Literal, NamedTuple

from rpn.debugger import Script
from rpn.fisheries.examples import EXAMPLES
from rpn.listing import Listing
from rpn.machine import Instruction
from rpn.machine.keystrokes import Stroke
from tui.run_controller import RunController

WHITING = EXAMPLES["whiting"]
KEY_SECONDS = 0.16


class Term(NamedTuple):
    symbol: str
    meaning: str


class Offer(NamedTuple):
    """A key of the computer that the user might press next."""

    key: str
    action: str  # the screen's, for a click
    text: str


class Banner(NamedTuple):
    """All that the example has to say at the moment."""

    kind: Literal["welcome", "stage", "left", "finished"]
    heading: str
    parts: tuple[str | Term, ...]  # paragraphs and definitions, in reading order
    offers: tuple[Offer, ...]


class Stage(NamedTuple):
    heading: str
    task: str
    keys: str


_TERMS = (
    Term("N", "fish alive at the start of a year"),
    Term("F", "rate of death by fishing"),
    Term("M", "rate of death by other causes"),
    Term("Z", "F + M (not the stack's level Z)"),
)
_LESSONS = "file('open_lesson')"


class Example:
    """Takes the user through the cohort, a line of keys at a time. The first line is pressed at once."""

    def __init__(self, listing: Listing, controller: RunController) -> None:
        self._controller = controller
        self._stages = _stages(listing)
        self._script = Script(controller.debugger, [stage.keys for stage in self._stages], any_format=True)
        self._script.go_to(self._script.starts[1])

    @property
    def finished(self) -> bool:
        return self._script.finished

    @property
    def next_key(self) -> str:
        return self._script.rest_of_line[0] if self._script.on_track and not self.finished else ""

    @property
    def banner(self) -> Banner:
        script, controller = self._script, self._controller
        if self.finished:
            offer = Offer("l", _LESSONS, "opens a lesson on why it works")
            return Banner("finished", "The whiting cohort is rebuilt,", ("from its catches alone.",), (offer,))
        if not (script.on_track or controller.busy or controller.debugger.halted):
            return Banner("left", "You have left the example.", (), (Offer("n", "next", "returns to the example"),))
        stage = self._stages[script.line]
        if script.position == script.starts[1] and script.on_track:
            problem = (
                "Whiting are North Sea fish. From the number caught at each age, this program works out how many "
                "were alive, oldest first."
            )
            offers = (
                Offer("n", "next", "presses the keys that find N"),
                Offer("→", "step", "runs one step of the program"),
                Offer("l", _LESSONS, "opens a lesson on the calculator"),
            )
            return Banner("welcome", "How many fish were in the sea?", (problem, *_TERMS, stage.task), offers)
        return Banner("stage", stage.heading, (stage.task,), (Offer("n", "next", f"presses {stage.keys}"),))

    def has_keyed(self, program: tuple[Instruction, ...]) -> bool:
        return self._script.has_keyed(program)

    def follow(self) -> None:
        self._script.locate()

    def forward(self) -> None:
        controller, script = self._controller, self._script
        controller.hurry()
        if controller.busy or self.finished:
            controller.stop()
            return
        keys = script.rest_of_line
        if script.is_part_way():
            controller.command(controller.debugger.resume)
            keys = keys[1:]
        elif not script.on_track:
            controller.command(lambda: script.go_to(script.position))
        controller.play([Stroke(face, (face,)) for face in keys], KEY_SECONDS)

    def back(self) -> None:
        self._controller.stop()
        script = self._script
        start = max((start for start in script.starts if start < script.position), default=0)
        self._controller.command(lambda: script.go_to(start))


@cache
def _catches() -> dict[str, float]:
    """By age, the oldest first."""
    table = WHITING.read()
    return {str(table.age(column)): float(catch) for column, catch in reversed(list(enumerate(table.values[0])))}


def example_ages(catches: Sequence[Decimal | None]) -> list[str]:
    """The ages of these catches, if they are the whiting's."""
    known = list(_catches().items())[: len(catches)]
    same = [catch and float(catch) for catch in catches] == [catch for _, catch in known]
    return [age for age, _ in known] if same else []


def _stages(listing: Listing) -> list[Stage]:
    """The first page only makes ready, so that the very next key runs the program."""
    first, *moves = WHITING.moves(listing)
    ready, rest = _until_a_run(first.keys, listing)
    assumed = f"M = {WHITING.m:g} and F = {WHITING.terminal_f:g}"
    pages = [Stage("North Sea whiting:", f"store {assumed}, and key in the last catch.", ready)]
    if rest:
        pages.append(Stage(f"Whiting, age {first.age}:", f"{_caught(first.age)}, at {assumed}. Find N.", rest))
    for keys, age, shows in moves:
        task = f"{_caught(age)}. Find F by Newton's method." if shows == "F" else "that is F. Now find N, the stock."
        pages.append(Stage(f"Whiting, age {age}:", task, keys))
    return pages


def _caught(age: object) -> str:
    return f"{_catches()[str(age)]:g} million were caught"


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
