"""Rewriting an HP-25 listing for a model with labels."""

from collections.abc import Iterator
from dataclasses import replace

from rpn.checking.flow import END, Paths
from rpn.listing.keying import keyed_instructions
from rpn.listing.models import jumps_by_number
from rpn.listing.problems import ListingError, Problems
from rpn.listing.structure import Listing, Step
from rpn.machine import Flow, Instruction, Model
from rpn.porting.around import Move
from rpn.porting.equivalents import STATISTICS, Equivalents
from rpn.porting.labels import Code, Jump, Label, choose_labels
from rpn.porting.rewrite import Rewrite


def port(listing: Listing, target: Model) -> Listing:
    """Raises ListingError where the meaning cannot be kept."""
    if not jumps_by_number(listing.model) or jumps_by_number(target):
        raise ListingError(
            f"{listing.name}: cannot port from the {listing.model.name} to the {target.name}: "
            "only from the HP-25 to the HP-29C or the HP-67"
        )
    if not listing.steps:
        raise ListingError(f"{listing.name}: has no steps")
    problems, used = listing.problems(), {*listing.instructions, *keyed_instructions(listing)}
    equivalents = Equivalents(listing.model, target, statistics=any(each.function in STATISTICS for each in used))
    _check_sums_of_y(listing, target, problems)
    rewrite = Rewrite(Paths(listing), equivalents, problems)
    problems.raise_errors()
    code = list(_without_idle_swaps(rewrite.code))
    if len(code) > target.steps:
        raise ListingError(f"{listing.name}: ported, it needs {len(code)} steps; the {target.name} has {target.steps}")
    labels = choose_labels([each for _, each in code], rewrite.entries, target)
    if labels is None:
        places = sum(isinstance(each, Label) for _, each in code)
        raise ListingError(f"{listing.name}: it jumps to {places} places, and the {target.name} has too few labels")

    def by_hand(each: Instruction | str) -> list[Instruction] | None:
        if isinstance(each, str):
            return {"CLEAR PRGM": [target.instructions[f"GTO {labels[1]}"]], "CLEAR PREFIX": []}.get(each)
        if each.flow is Flow.JUMP:
            label = labels.get(int(each.operand) or 1)
            return [target.instructions[f"GTO {label}"]] if label else None
        return None if each.flow is Flow.SKIP else equivalents(each)

    numbers = {origin: number for number, (origin, _) in enumerate(code, 1)}
    steps = _steps(code, labels, rewrite, listing, target)
    return Move(listing, target, problems, by_hand, equivalents.address, numbers).with_steps(steps)


def _check_sums_of_y(listing: Listing, target: Model, problems: Problems) -> None:
    """The later models also work out the deviation of y, and fail unless Σy² fits n and Σy."""
    sums = listing.model.design.sums
    if not any(each.function == "s x" for each in listing.instructions):
        return
    for step in listing.steps:
        if step.instruction.name.startswith("STO") and int(step.instruction.operand) in (sums.n, sums.y):
            message = f"the meaning cannot be kept: s on the {target.name} needs a Σy² to match this sum"
            problems.error(step.line, message, *step.span)
        elif step.instruction.function == "S-":
            message = f"s on the {target.name} can show Error unless this takes away the same Y that Σ+ added"
            problems.warn(step.line, message, *step.span)


def _without_idle_swaps(code: dict[int, list[Code]]) -> Iterator[tuple[int, Code]]:
    """The code in order, with the step that each part comes from. P↔S twice running does nothing."""
    kept: list[tuple[int, Code]] = []
    for origin, body in code.items():
        for each in body:
            if isinstance(each, Instruction) and each.name == "P<>S" and kept and kept[-1][1] is each:
                kept.pop()
            else:
                kept.append((origin, each))
    yield from kept


def _steps(
    code: list[tuple[int, Code]], labels: dict[int, str], rewrite: Rewrite, listing: Listing, target: Model
) -> list[Step]:
    """Each old step's notes go above its first new step, and its comment beside the first that is no label."""
    steps: list[Step] = []
    waiting = list(listing.steps)  # those whose notes have not been placed
    comments = {step.number: step.comment for step in listing.steps} | {END: "stop, ready to start again"}
    if not rewrite.code[last := len(listing.steps)] and comments[last]:  # a last GTO 00 becomes the closing R/S
        comments[END], waiting[-1] = comments[last], replace(waiting[-1], comment="")
    for origin, each in code:
        notes: list[str] = []
        while waiting and (waiting[0].number <= origin or origin == END):
            passed = waiting.pop(0)
            notes += [*passed.notes, *filter(None, [passed.comment * (passed.number != origin)])]
        old = listing.steps[origin - 1]
        new = replace(old, number=len(steps) + 1, notes=tuple(notes), names=(), target="", comment="")
        if isinstance(each, Label):
            was = ", ".join([f"step {origin:02} on the {listing.model.name}", *old.names]) * (origin in rewrite.entries)
            comment = comments.pop(origin) if not rewrite.code[origin][1:] else ""
            new = replace(new, comment="; ".join(filter(None, (was, comment))))
            steps.append(replace(new, instruction=target.instructions[f"LBL {labels[each.place]}"]))
        else:
            instruction = target.instructions[f"GTO {labels[each.place]}"] if isinstance(each, Jump) else each
            steps.append(replace(new, instruction=instruction, comment=comments.pop(origin, "")))
    return steps
