"""Keying a listing into another calculator step for step, by the instructions' names."""

from dataclasses import replace

from rpn.listing.reading.hints import no_such_instruction, too_many_steps
from rpn.listing.structure import Listing
from rpn.machine import Instruction, Model
from rpn.porting.around import Move
from rpn.porting.equivalents import display_format, same_instruction


def carried(listing: Listing, target: Model) -> Listing:
    """Raises ListingError with every key that the target lacks."""
    source, problems, steps = listing.model, listing.problems(), []
    for step in listing.steps:
        if same := same_instruction(step.instruction, target):
            steps.append(replace(step, instruction=same, names=()))
        else:
            problems.error(step.line, no_such_instruction(step.instruction, target), *step.span)
    for step in listing.steps[target.steps :][:1]:
        problems.error(step.line, too_many_steps(target), *step.span)
    problems.raise_errors()

    def equivalent(each: Instruction | str) -> list[Instruction] | None:
        if isinstance(each, str):
            return None
        if names := display_format(each, source, target):
            return [target.instructions[name] for name in names]
        found = same_instruction(each, target)
        return [found] if found else None

    addresses = {name: address for address, name in enumerate(target.design.registers)}
    move = Move(listing, target, problems, equivalent, lambda at: addresses.get(source.design.registers[at]), {})
    return move.with_steps(steps)
