"""Placing an HP-25 listing's comments, notes and step names in its port."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from rpn.checking.flow import END
from rpn.listing.structure import Listing, Step
from rpn.machine import Flow, Instruction

_CLOSING_COMMENT = "stop, ready to start again"


def commented_steps(
    program: Sequence[tuple[int, Instruction]], listing: Listing, starts: Collection[int]
) -> list[Step]:
    """The new steps, from each new instruction and the old step that it comes from.

    An old step's notes go above its first new step and its name beside that. Its comment goes beside the first that is
    no label. If nothing is left of a step, its notes and its comment go above the next.
    """
    old_steps = _with_closing_stop(listing, program)
    steps: list[Step] = []
    notes: list[str] = []
    for old in old_steps:
        instructions = [instruction for origin, instruction in program if origin == old.number]
        notes += old.notes
        if not instructions:
            notes += filter(None, [_joined(*old.names, old.comment)])
            continue
        origin = f"step {old.number:02} on the {listing.model.name}" if old.number in starts else ""
        comments = [", ".join(filter(None, (origin, *old.names)))] + [""] * (len(instructions) - 1)
        commented = 1 if instructions[0].flow is Flow.LABEL and len(instructions) > 1 else 0
        comments[commented] = _joined(comments[commented], old.comment)
        for instruction, comment in zip(instructions, comments, strict=True):
            steps.append(Step(len(steps) + 1, instruction, comment, old.line, tuple(notes), span=old.span))
            notes = []
    if notes:
        steps[-1] = replace(steps[-1], notes=(*steps[-1].notes, *notes))
    return steps


def _with_closing_stop(listing: Listing, program: Sequence[tuple[int, Instruction]]) -> list[Step]:
    """The old steps, and one for END if the port has code there. It takes over the comment of a last GTO 00."""
    *steps, last = listing.steps
    origins = {origin for origin, _ in program}
    if END not in origins:
        return [*steps, last]
    closing = replace(last, number=END, notes=(), names=(), comment=_CLOSING_COMMENT)
    if last.comment and last.number not in origins:
        return [*steps, replace(last, comment=""), replace(closing, comment=last.comment)]
    return [*steps, last, closing]


def _joined(*texts: str) -> str:
    return "; ".join(filter(None, texts))
