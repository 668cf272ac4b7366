"""Rewriting an HP-25 listing for a model with labels, with its comments, notes and step names."""

import shlex
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from rpn.checking.flow import END, FlowGraph, reachable
from rpn.listing.keying import keyed_instructions
from rpn.listing.problems import ListingError, Problems
from rpn.listing.structure import Listing, Step
from rpn.machine import Flow, Instruction, Model
from rpn.porting.carry import carried
from rpn.porting.equivalents import DEVIATION, STATISTICS, SWAP_REGISTERS, Equivalents
from rpn.porting.header_and_tests import Translation
from rpn.porting.labels import Code, Jump, JumpTarget, choose_labels
from rpn.porting.rewrite import Rewrite
from rpn.text import count


class _PortedStep(NamedTuple):
    old_step: int  # the number of the HP-25's step that it comes from
    instruction: Instruction


class _PortedProgram(NamedTuple):
    """A ported program, before it has its comments."""

    steps: list[_PortedStep]
    labels: dict[int, str]  # by old step
    starts: set[int]  # the old steps at which the user can start, whose labels no other step shares
    problems: Problems


def on_model(listing: Listing, model: Model) -> Listing:
    """The listing on any model. An HP-25's is ported; the others differ less, and are carried over step for step."""
    if listing.model.name == model.name:
        return listing
    return port(listing, model) if listing.model.jumps_by_number else carried(listing, model)


def port(listing: Listing, target: Model) -> Listing:
    """An HP-25 listing on a model with labels. Raises ListingError where the meaning cannot be kept."""
    _refuse_other_directions(listing, target)
    if not listing.steps:
        raise ListingError(f"{listing.name}: has no steps")
    used = {*listing.instructions, *keyed_instructions(listing)}
    equivalents = Equivalents(listing.model, target, statistics=any(each.function in STATISTICS for each in used))
    program = _with_named_starts(FlowGraph(listing), equivalents)

    def new_keys(key: Instruction | str) -> list[Instruction] | None:
        """The port's keys for one that a test or the header presses by hand. None if it has no such keys."""
        if key == "CLEAR PREFIX":
            return []  # It only cancels a prefix, and that prefix is left out too.
        if key == "CLEAR PRGM":  # In RUN mode it only goes to the top of memory.
            key = listing.model.instructions["GTO 00"]
        if isinstance(key, str) or key.flow is Flow.SKIP:
            return None
        if key.flow is Flow.JUMP:
            step = max(int(key.operand), 1)  # From step 00, the top of memory, a program starts at step 01.
            label = program.labels.get(step)
            return [target.instructions[f"GTO {label}"]] if label else None
        return equivalents.of(key)

    # Where an old step has become several, the last of them wins. That one leaves in X what the old step left there.
    new_numbers = {step.old_step: number for number, step in enumerate(program.steps, 1)}
    translation = Translation(
        listing, target, program.problems, new_keys, new_address=equivalents.address, new_step_numbers=new_numbers
    )
    return translation.listing_with(_commented_steps(program.steps, listing, program.starts))


def _refuse_other_directions(listing: Listing, target: Model) -> None:
    source = listing.model
    if source.jumps_by_number and not target.jumps_by_number:
        return
    if source.name == target.name:
        raise ListingError(f"{listing.name}: is already for the {target.name}")
    raise ListingError(
        f"{listing.name}: only an HP-25 listing is ported, and this is for the {source.name}. "
        f"`rpn list {shlex.quote(listing.name)} --model {target.name}` carries it over step for step, "
        f"and names any key that the {target.name} lacks"
    )


def _with_named_starts(graph: FlowGraph, equivalents: Equivalents) -> _PortedProgram:
    """Port the program, and give each named step a label of its own, unless the port would then fail."""
    program = _ported(graph, equivalents, _needed_starts(graph))
    for step in graph.listing.steps:
        if step.names and step.number not in program.starts:
            with suppress(ListingError):
                program = _ported(graph, equivalents, program.starts | {step.number})
    for step in graph.listing.steps:
        if step.names and step.number not in program.starts:
            message = f"{step.names[0]} gets no label of its own, so the port cannot be started there from the keyboard"
            program.problems.warn(step.line, message, *step.span)
    return program


def _needed_starts(graph: FlowGraph) -> set[int]:
    """The steps that the listing's own keys go to, and those that only a GTO from the keyboard can reach."""
    starts, filler = set(graph.keyed_starts), graph.model.filler
    # Named steps come first, since one of them may lead to the steps above it.
    for step in sorted(graph.listing.steps, key=lambda step: not step.names):
        if (step.names or step.instruction is not filler) and step.number not in reachable(starts, graph.next_steps):
            starts.add(step.number)
    return starts


def _ported(graph: FlowGraph, equivalents: Equivalents, starts: set[int]) -> _PortedProgram:
    """The program with labels at these starts. Raises ListingError if it changes its meaning or does not fit."""
    listing, target = graph.listing, equivalents.target
    problems = listing.problems()
    _check_sums_of_y(listing, target, problems)
    rewrite = Rewrite(graph, equivalents, starts)
    rewrite.report(problems)
    problems.raise_errors()
    code = _without_double_swaps([(step, each) for step, body in rewrite.code.items() for each in body])
    if len(code) > target.steps:
        raise ListingError(
            f"{listing.name}: ported, it needs {len(code)} steps; the {target.name} has {target.steps}, "
            f"so it is {count(len(code) - target.steps, 'step')} too long"
        )
    labels = choose_labels([each for _, each in code], starts, target)
    if labels is None:
        places = sum(isinstance(each, JumpTarget) for _, each in code)
        raise ListingError(f"{listing.name}: it jumps to {places} places, and the {target.name} has too few labels")
    steps = [_PortedStep(old_step, _instruction(each, labels, target)) for old_step, each in code]
    return _PortedProgram(steps, labels, starts, problems)


def _instruction(code: Code, labels: dict[int, str], target: Model) -> Instruction:
    if isinstance(code, JumpTarget):
        return target.instructions[f"LBL {labels[code.step]}"]
    if isinstance(code, Jump):
        return target.instructions[f"GTO {labels[code.step]}"]
    return code


def _check_sums_of_y(listing: Listing, target: Model, problems: Problems) -> None:
    """Report the steps that could make the standard-deviation key, s, show Error in the port.

    On the later models, that key also works out the deviation of y. That fails if Σy² does not agree with n and Σy.
    """
    sums = listing.model.spec.sums
    if not any(each.function == DEVIATION for each in listing.instructions):
        return
    for step in listing.steps:
        if step.instruction.name.startswith("STO") and int(step.instruction.operand) in (sums.n, sums.y):
            message = f"the meaning cannot be kept: s on the {target.name} needs a Σy² to match this sum"
            problems.error(step.line, message, *step.span)
        elif step.instruction.function == "S-":
            message = f"s on the {target.name} can show Error unless this takes away the same Y that Σ+ added"
            problems.warn(step.line, message, *step.span)


def _without_double_swaps(code: list[tuple[int, Code]]) -> list[tuple[int, Code]]:
    """The code without each P↔S that the next one undoes."""
    kept: list[tuple[int, Code]] = []
    for step, each in code:
        if isinstance(each, Instruction) and each.name == SWAP_REGISTERS and kept and kept[-1][1] is each:
            kept.pop()
        else:
            kept.append((step, each))
    return kept


def _commented_steps(program: Sequence[_PortedStep], listing: Listing, starts: Collection[int]) -> list[Step]:
    """Make the port's steps, with the original's comments.

    An old step can become several new ones. Its notes go above the first of them, and its name beside that one. Its
    comment goes beside the first that is not a label. If nothing is left of a step, all its text goes above the next.
    """
    old_steps = _with_closing_stop(listing, program)
    steps: list[Step] = []
    notes: list[str] = []
    for old in old_steps:
        instructions = [step.instruction for step in program if step.old_step == old.number]
        notes += old.notes
        if not instructions:
            notes += filter(None, [_joined(*old.names, old.comment)])
            continue
        origin = f"step {old.number:02} on the {listing.model.name}" if old.number in starts else ""
        comments = [", ".join(filter(None, (origin, *old.names)))] + [""] * (len(instructions) - 1)
        comment_index = 1 if instructions[0].flow is Flow.LABEL and len(instructions) > 1 else 0
        comments[comment_index] = _joined(comments[comment_index], old.comment)
        for instruction, comment in zip(instructions, comments, strict=True):
            steps.append(Step(len(steps) + 1, instruction, comment, old.line, tuple(notes), span=old.span))
            notes = []
    if notes:
        steps[-1] = replace(steps[-1], notes=(*steps[-1].notes, *notes))
    return steps


def _with_closing_stop(listing: Listing, program: Sequence[_PortedStep]) -> list[Step]:
    """The old steps, with one more to stand for the port's closing R/S, if it has one.

    That R/S does the work of a last GTO 00, and so takes over its comment.
    """
    *steps, last = listing.steps
    origins = {step.old_step for step in program}
    if END not in origins:
        return [*steps, last]
    closing = replace(last, number=END, notes=(), names=(), comment="stop, ready to start again")
    if last.comment and last.number not in origins:
        return [*steps, replace(last, comment=""), replace(closing, comment=last.comment)]
    return [*steps, last, closing]


def _joined(*texts: str) -> str:
    return "; ".join(filter(None, texts))
