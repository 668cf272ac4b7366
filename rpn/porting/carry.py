"""Carrying a listing over to another calculator step for step, by the instructions' names."""

from dataclasses import replace

from rpn.listing.hints import no_such_instruction, too_many_steps
from rpn.listing.structure import Listing
from rpn.machine import Instruction, Model
from rpn.porting.equivalents import display_format, same_instruction
from rpn.porting.header_and_tests import Translation


def carried(listing: Listing, target: Model) -> Listing:
    """The same steps on the target. Raises ListingError with every key that the target lacks."""
    source, problems, steps = listing.model, listing.problems(), []
    for step in listing.steps:
        if same := same_instruction(step.instruction, target):
            steps.append(replace(step, instruction=same, names=()))
        else:
            problems.error(step.line, no_such_instruction(step.instruction, target), *step.span)
    if len(listing.steps) > target.steps:
        first_too_many = listing.steps[target.steps]
        problems.error(first_too_many.line, too_many_steps(target, len(listing.steps)), *first_too_many.span)
    problems.raise_errors()

    def new_keys(key: Instruction | str) -> list[Instruction] | None:
        """The target's keys for one that a test or the header presses by hand. None if it has no such keys."""
        if isinstance(key, str):
            return None
        if names := display_format(key, source, target):
            return [target.instructions[name] for name in names]
        same = same_instruction(key, target)
        return [same] if same else None

    def new_address(address: int) -> int | None:
        name, names = source.spec.registers[address], target.spec.registers
        return names.index(name) if name in names else None

    return Translation(listing, target, problems, new_keys, new_address, new_step_numbers={}).listing_with(steps)
