"""The new code for each step of an HP-25 program, with jumps and labels that still stand for the old step numbers.

Most steps have a plain equivalent. Three things need more:

- An HP-25 jumps to any step, and the later models only to a label, which is itself a step. So a conditional can no
  longer guard a step that has a label, and a label in the middle of a number cuts it in two.
- The later models lack x<y, x≥y and x≥0.
- An HP-25's conditionals, jumps and mode keys leave stack lift as it is. Those of the later models enable it, and so
  do their labels, so a number that overwrote X would now push it up.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from rpn.checking.flow import END, FlowGraph, reachable
from rpn.listing.problems import Problems
from rpn.machine import Flow, Instruction, Model, State
from rpn.porting.equivalents import Equivalents
from rpn.porting.labels import Code, Jump, JumpTarget

# Two conditionals in a row make an "or": where the first is false it skips the second, and the step after them runs.
# No such pair makes x<y, so it is written as a jump on its opposite.
_REPLACEMENTS = {"x>=y": ("x!=y", "x>y"), "x>=0": ("x!=0", "x>0"), "x<y": ()}
_OPPOSITES = {"x=y": "x!=y", "x=0": "x!=0", "x<y": "x>=y", "x<0": "x>=0"}
_OPPOSITES |= {second: first for first, second in _OPPOSITES.items()}


class Rewrite:
    """The new code of a program that the user can start at each of `starts`.

    `code` holds it by old step, in order and with END last.
    """

    def __init__(self, graph: FlowGraph, equivalents: Equivalents, starts: Iterable[int]) -> None:
        self.graph, self.equivalents = graph, equivalents
        self.source, self.target = equivalents.source, equivalents.target
        self.starts = set(starts)
        self._reached = reachable(self.starts, graph.next_steps)
        self._arrivals = _all_arrivals(graph, self.starts)
        self._labelled = set(self.starts)
        bodies = self._bodies()
        # A new label can change the code before it, and the changed code can need another label.
        while new_labels := self._labels_needed(bodies) - self._labelled:
            self._labelled |= new_labels
            bodies = self._bodies()
        self.code: dict[int, list[Code]] = {}
        for step in (*graph.steps, END):
            self.code[step] = [JumpTarget(step), *bodies[step]] if step in self._labelled else bodies[step]

    def report(self, problems: Problems) -> None:
        """Give an error where the meaning is not kept, and a warning where that depends on the user's keys."""
        graph, target = self.graph, self.target.name
        for step in graph.listing.steps:
            number = step.number
            if number not in self._reached:
                continue
            if reason := self._why_meaning_is_lost(number):
                problems.error(step.line, f"the meaning cannot be kept: {reason}", *step.span)
            stops_without_lift = step.instruction.flow is Flow.STOP and False in self._lifts(number)
            if stops_without_lift or Arrival(number, lift=False) in self._arrivals[END]:
                message = f"stack lift can be disabled at this stop; on the {target} the next number lifts the stack"
                problems.warn(step.line, message, *step.span)
            if (number in graph.keyed_starts or graph.follows_stop(number)) and graph.joins_keyed_number(number):
                message = f"after R/S an HP-25 joins this to a number just keyed in; the {target} starts a new one"
                problems.warn(step.line, message, *step.span)
            elif number in graph.keyed_starts and _enters_number(step.instruction, self.source):
                message = f"started right after ENTER or CLx, this overwrites X; the {target}'s label makes it lift"
                problems.warn(step.line, message, *step.span)

    def _bodies(self) -> dict[int, list[Code]]:
        """Each step's code without its label. This works backwards, since a conditional depends on what follows it."""
        bodies: dict[int, list[Code]] = {END: []}
        if END in self._reached:
            bodies[END] = [self.target.instructions["R/S"], Jump(1)]
        for step in reversed(self.graph.steps):
            bodies[step] = self._body(step, bodies) if step in self._reached else []
        return bodies

    def _labels_needed(self, bodies: dict[int, list[Code]]) -> set[int]:
        """The old steps that must have a label, if their code is this."""
        needed = {each.step for body in bodies.values() for each in body if isinstance(each, Jump)}
        for step in self._reached - {END, 1}:
            # Nothing is left of a NOP, so a label has to end the number before it.
            is_nop = self.graph.instruction(step).function.startswith("NOP")
            if is_nop and not bodies[step] and self.graph.instruction(step - 1).types:
                needed.add(step)
        return needed

    def _body(self, step: int, later_bodies: dict[int, list[Code]]) -> list[Code]:
        """One step's code, without its label."""
        instruction = self.graph.instruction(step)
        if instruction.flow is Flow.SKIP:
            return self._conditional(step, later_bodies)
        (next_step,) = self.graph.next_steps(step)
        bypass = self._bypass(step, next_step)
        if instruction.flow is Flow.JUMP:
            if bypass:
                return bypass
            runs_into_end = next_step == END and step == max(self._reached)
            return [] if runs_into_end else [Jump(next_step)]
        if self._loses_overwrite(step) and not self._lift_varies(step):
            return [*self._overwriting(instruction), *bypass]
        return [*self._plain([instruction]), *bypass]

    def _plain(self, instructions: Iterable[Instruction]) -> list[Instruction]:
        """The target's equivalents of these instructions, with no regard to stack lift."""
        code = []
        for instruction in instructions:
            equivalent = self.equivalents.of(instruction)
            assert equivalent is not None, instruction
            code += equivalent
        return code

    def _overwriting(self, instruction: Instruction) -> list[Instruction]:
        """The code with a CLx, which disables lift again and loses only the X that was to be overwritten."""
        code = self._plain([instruction])
        first_number = next(index for index, each in enumerate(code) if _enters_number(each, self.target))
        code.insert(first_number, self.target.instructions["CLX"])
        return code

    def _conditional(self, step: int, later_bodies: dict[int, list[Code]]) -> list[Code]:
        """The code for a conditional. It needs jumps if the step that it guards has grown, or has a label."""
        name = self.graph.instruction(step).name
        if_true, if_false = self.graph.next_steps(step)
        same, opposite = self._conditionals(name), self._conditionals(_OPPOSITES[name])
        if same and len(later_bodies[if_true]) == 1 and if_true not in self._labelled:
            return same
        if opposite:
            return [*opposite, Jump(if_false)]
        return [*same, Jump(if_true), Jump(if_false)]

    def _conditionals(self, name: str) -> list[Code]:
        """The target's one or two conditionals that make this test. Empty for x<y, which none can make."""
        return [self.target.instructions[each] for each in _REPLACEMENTS.get(name, (name,))]

    def _bypass(self, step: int, next_step: int) -> list[Code]:
        """Code that avoids the label of `next_step`, if that label would enable stack lift or cut a number in two.

        It is a copy of the number at `next_step`, and a jump to the step after that number.
        """
        if next_step == END:
            return []
        keys = self.graph.number_keys(next_step)
        if self._lift_varies(next_step) and self._always_disables_lift(step, next_step):
            copy = self._overwriting(self.graph.instruction(next_step)) + self._plain(keys[1:])
        elif keys and self.graph.instruction(step).types and next_step in self._labelled:
            copy = self._plain(keys)
        else:
            return []
        steps_copied = len(keys) if keys else 1  # A step such as RCL enters a number, but has no digits.
        return [*copy, Jump(self.graph.after(next_step, steps_copied))]

    def _lifts(self, step: int) -> set[bool]:
        """Whether lift can be enabled (True) and disabled (False) as the HP-25 comes to this step."""
        return {arrival.lift for arrival in self._arrivals[step]}

    def _loses_overwrite(self, step: int) -> bool:
        """Whether this step can overwrite X on the HP-25 where its plain equivalent would lift the stack."""
        instruction = self.graph.instruction(step)
        from_steps_without_lift = {arrival.previous for arrival in self._arrivals[step] if not arrival.lift}
        if not from_steps_without_lift or not _enters_number(instruction, self.source):
            return False
        if from_steps_without_lift != {step - 1} or step in self._labelled:
            return True
        previous_disables = not _lift_after(self.graph.instruction(step - 1), self.source, lift=True)
        return not (previous_disables and _enters_number(self._plain([instruction])[0], self.target))

    def _lift_varies(self, step: int) -> bool:
        """Whether this step overwrites X on some ways to it and lifts the stack on others. A CLx cannot mend that."""
        return self._loses_overwrite(step) and True in self._lifts(step)

    def _always_disables_lift(self, previous: int | None, step: int) -> bool:
        """Whether the way from `previous` to `step` always has lift disabled, and has room for a bypass."""
        if previous is None or self.graph.instruction(previous).flow is Flow.SKIP:
            return False
        return {arrival.lift for arrival in self._arrivals[step] if arrival.previous == previous} == {False}

    def _why_meaning_is_lost(self, step: int) -> str:
        """Why this step cannot mean the same on the target, or nothing if it can."""
        graph, ways = self.graph, self._arrivals[step]
        all_bypassed = all(way.lift or self._always_disables_lift(way.previous, step) for way in ways)
        if self._lift_varies(step) and not all_bypassed:
            return (
                f"this {graph.instruction(step).text} overwrites X when ENTER, CLx or Σ+ leads to it and lifts the "
                f"stack otherwise, but on the {self.target.name} the labels and tests in between always enable lift"
            )
        starts_number = any(way.previous != step - 1 or not graph.instruction(step - 1).types for way in ways)
        if starts_number and not _same_number(graph.number_keys(step), self.source, self.target):
            return f"the {self.target.name} makes another number of these keys"
        return ""


class Arrival(NamedTuple):
    """One way in which the program can come to a step."""

    previous: int | None  # None where the user starts it there
    lift: bool  # Stack lift is enabled.


def _all_arrivals(graph: FlowGraph, starts: Iterable[int]) -> dict[int, set[Arrival]]:
    """Every way to each step. Lift is taken to be enabled wherever the user starts the program or goes on with it."""
    found: dict[int, set[Arrival]] = defaultdict(set)
    waiting = [(start, Arrival(None, lift=True)) for start in starts]
    while waiting:
        step, arrival = waiting.pop()
        if arrival in found[step]:
            continue
        found[step].add(arrival)
        if step != END:
            instruction = graph.instruction(step)
            lift = instruction.flow is Flow.STOP or _lift_after(instruction, graph.model, lift=arrival.lift)
            waiting += [(next_step, Arrival(step, lift)) for next_step in graph.next_steps(step)]
    return found


@cache
def _lift_after(instruction: Instruction, model: Model, *, lift: bool) -> bool:
    """Whether lift is enabled after this instruction, given whether it was before."""
    # Lifting a stack of zeros changes nothing, so it may as well count as enabled.
    return instruction.function == "CLEAR STK" or _state_after([instruction], model, lift=lift).lift


@cache
def _enters_number(instruction: Instruction, model: Model) -> bool:
    """Whether it lifts the stack when lift is enabled, and overwrites X when it is not."""
    lifted, overwritten = (_state_after([instruction], model, lift=lift) for lift in (True, False))
    return lifted.stack != overwritten.stack


def _same_number(keys: Sequence[Instruction], source: Model, target: Model) -> bool:
    """Whether both models make the same number of these keys. They differ over odd ones, such as a second EEX."""
    target_keys = [target.instructions[key.name] for key in keys]
    return _state_after(keys, source, lift=True).stack == _state_after(target_keys, target, lift=True).stack


def _state_after(instructions: Iterable[Instruction], model: Model, *, lift: bool) -> State:
    """Run the instructions on numbers that suit every function, so that the machine's rules are not stated twice."""
    state = model.switched_on()
    state.x, state.y, state.z, state.t = map(Decimal, ("0.5", "2", "3", "4"))
    state.registers = [Decimal(address + 2) for address in range(len(state.registers))]
    state.lift = lift
    for instruction in instructions:
        instruction.run(state)
    return state
