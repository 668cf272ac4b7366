"""The checks of a program's steps. What cannot be meant is a mistake, and what may be meant is a warning."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from rpn.checking.flow import END, FlowGraph, consecutive, reachable, step_ranges
from rpn.listing.problems import Problems
from rpn.machine import Flow

_PAUSES = ("PAUSE", "-x-", "STK", "REG")


class Finding(NamedTuple):
    step: int
    message: str
    may_be_meant: bool = False


def check_program(graph: FlowGraph, problems: Problems) -> None:
    checks = (_lost_jumps, _unreachable, _endless_loops, _recursion, _deep_calls, _split_numbers, _joined_numbers)
    for check in checks:
        for finding in check(graph):
            step = graph.listing.steps[finding.step - 1]
            report = problems.warn if finding.may_be_meant else problems.error
            report(step.line, finding.message, *step.span)


def _lost_jumps(graph: FlowGraph) -> Iterator[Finding]:
    """Jumps to a missing label, or past the last step."""
    for step in graph.listing.steps:
        jump, number = step.instruction, step.number
        if jump.flow not in (Flow.JUMP, Flow.CALL) or jump.indirect:
            continue
        if graph.target(number) is None:
            message = f"{jump.text} has nowhere to go: there is no LBL {jump.operand}"
            # HP's own programs jump to a missing label on purpose, to show Error for bad input.
            follows_test = number > 1 and graph.instruction(number - 1).flow is Flow.SKIP
            if follows_test or "error" in step.comment.lower():
                yield Finding(number, f"{message}, so it shows Error", may_be_meant=True)
            else:
                yield Finding(number, f"{message}. If it is there to show Error, say Error in its comment")
        elif jump.function == "GTO nn" and int(jump.operand) > len(graph.steps):
            last = graph.model.step_number(len(graph.steps))
            yield Finding(number, f"{jump.text} jumps past the end: the last step is {last}")


def _unreachable(graph: FlowGraph) -> Iterator[Finding]:
    """Steps that nothing leads to."""
    if any(each.indirect and each.flow in (Flow.JUMP, Flow.CALL) for each in graph.listing.instructions):
        return  # With a negative index, an indirect jump can go back to any step.
    model = graph.model
    remedy = "name it (`start:`) or go there in a test" if model.jumps_by_number else "give it a label"
    for run in consecutive(set(graph.steps) - reachable(graph.starts(), graph.next_steps)):
        if any(graph.instruction(step) is not model.filler for step in run):
            message = f"unreachable: nothing leads to {step_ranges(run, model)}. If the user starts there, {remedy}"
            yield Finding(run[0], message, may_be_meant=True)


def _endless_loops(graph: FlowGraph) -> Iterator[Finding]:
    """Each loop that no stop, return or jump leads out of, at its last step."""
    reached_from = {step: reachable([step], graph.next_in_routine) for step in graph.steps}
    for step, loop in reached_from.items():
        is_closed = END not in loop and all(reached_from[other] == loop for other in loop)
        if not is_closed or step != max(loop) or graph.instruction(step).flow is Flow.RETURN:
            continue
        with_subroutines = reachable(loop, graph.next_steps)
        if any(_can_stop(graph, other) for other in with_subroutines):
            continue
        instructions = [graph.instruction(other) for other in with_subroutines]
        message = f"the loop at {step_ranges(loop, graph.model)} has no way out"
        if any(each.function in _PAUSES for each in instructions):
            yield Finding(step, f"{message}: it pauses, but runs on until the user stops it", may_be_meant=True)
        elif any(each.flow is Flow.NEXT and not each.function.startswith("NOP") for each in instructions):
            yield Finding(step, f"{message}: only a key, an Error or an overflow stops it", may_be_meant=True)
        else:
            yield Finding(step, f"{message}, and works nothing out")


def _can_stop(graph: FlowGraph, step: int) -> bool:
    """Whether the program stops at this step, or goes where it cannot be followed."""
    if step == END:
        return True
    instruction = graph.instruction(step)
    if instruction.flow in (Flow.JUMP, Flow.CALL):
        return graph.target(step) is None
    return instruction.flow is Flow.STOP or instruction.function == "W/DATA"


def _subroutine(graph: FlowGraph, step: int) -> set[int]:
    """The steps that a GSB can run, with those of further subroutines. Empty for any other step."""
    called = graph.target(step) if graph.instruction(step).flow is Flow.CALL else None
    return reachable([called], graph.next_steps) if called else set()


def _recursion(graph: FlowGraph) -> Iterator[Finding]:
    """Calls that can lead back to themselves."""
    depth = graph.model.spec.subroutine_depth
    for step in graph.steps:
        subroutine = _subroutine(graph, step)
        if step not in subroutine:
            continue
        message = f"{graph.instruction(step).text} can lead back to itself"
        if any(_can_stop(graph, other) or graph.instruction(other).flow is Flow.SKIP for other in subroutine - {END}):
            yield Finding(step, f"{message}, and the {graph.model.name} returns from {depth} levels", may_be_meant=True)
        else:
            yield Finding(step, f"subroutines nested too deep: {message}, and no test ends that")


def _deep_calls(graph: FlowGraph) -> Iterator[Finding]:
    """Each call that can be one level too deep, without recursion. A start from the keyboard takes no level."""
    model, depth = graph.model, graph.model.spec.subroutine_depth
    calls = {}  # for the step of each GSB, the step that it calls
    for step in graph.steps:
        subroutine = _subroutine(graph, step)
        if subroutine and step not in subroutine and (called := graph.target(step)):
            calls[step] = called

    @cache
    def calls_in_routine(start: int) -> list[int]:
        return sorted(reachable([start], graph.next_in_routine) & calls.keys())

    # For each GSB that can run at this level, one chain of calls that leads to it.
    chains = {call: [call] for start in graph.starts() for call in calls_in_routine(start)}
    for _ in range(depth):
        chains = {inner: [*chain, inner] for call, chain in chains.items() for inner in calls_in_routine(calls[call])}
    for call, chain in chains.items():
        route = " → ".join(f"{graph.instruction(step).text} at {model.step_number(step)}" for step in chain)
        limit = f"the {model.name} returns from {depth} levels"
        yield Finding(call, f"subroutines nested too deep: {limit}, not from {route}")


def _split_numbers(graph: FlowGraph) -> Iterator[Finding]:
    """Conditionals that stand before a number of several steps, and so skip only its first key."""
    for step in graph.steps:
        conditional, keys = graph.instruction(step), graph.number_keys(step + 1)
        if conditional.flow is Flow.SKIP and len(keys) > 1 and keys[0].function != "CHS":
            number = " ".join(key.text for key in keys)
            message = f"{conditional.text} skips only the first digit or key of the number {number}"
            yield Finding(step + 1, message, may_be_meant=True)


def _joined_numbers(graph: FlowGraph) -> Iterator[Finding]:
    """Numbers that an HP-25 joins to one that the user has just keyed in."""
    for step in graph.keyed_starts | set(filter(graph.follows_stop, graph.steps)):
        if graph.joins_keyed_number(step):
            message = (
                f"after R/S, an {graph.model.name} joins these digits to a number that the user has just keyed in; "
                "a step such as ENTER or STO before them would end that number"
            )
            yield Finding(step, message, may_be_meant=True)
