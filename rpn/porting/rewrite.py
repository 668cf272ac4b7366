"""The new code for each step of an HP-25 program, with jumps and labels that still stand for the old step numbers."""

from itertools import takewhile

from rpn.checking.flow import END, Paths, reachable
from rpn.listing.problems import Problems
from rpn.machine import Flow, Instruction
from rpn.porting.equivalents import Equivalents
from rpn.porting.labels import Code, Jump, Label
from rpn.porting.lift import arrivals, lift_after, pushes, typed_alike

# Two tests in a row make an "or": where the first is false it skips the second, and the step after them runs.
_AS = {"x>=y": ("x!=y", "x>y"), "x>=0": ("x!=0", "x>0"), "x<y": ()}
_OPPOSITES = {"x=y": "x!=y", "x=0": "x!=0", "x<y": "x>=y", "x<0": "x>=0"}
_OPPOSITES |= {second: first for first, second in _OPPOSITES.items()}


class Rewrite:
    def __init__(self, paths: Paths, equivalents: Equivalents, problems: Problems) -> None:
        self.paths, self.equivalents, self.problems = paths, equivalents, problems
        self.source, self.target = equivalents.source, equivalents.target
        self.program = paths.program
        self.entries = paths.entries()
        self.reached = reachable(self.entries, paths.onward)
        for step in range(1, len(self.program) + 1):
            if step not in self.reached and self.program[step - 1] is not self.source.empty_program[0]:
                self.entries.add(step)  # it can only be meant for GTO from the keyboard
                self.reached = reachable(self.entries, paths.onward)
        self._arrivals = arrivals(paths, self.entries)
        self._labelled = set(self.entries)
        # A new label can change the code before it, which can need another.
        while not (wanted := self._rewrite()) <= self._labelled:
            self._labelled |= wanted
        self._report()

    def _rewrite(self) -> set[int]:
        """Fill `code`, by step with END last, and return the places that need labels."""
        bodies: dict[int, list[Code]] = {END: [self.target.instructions["R/S"], Jump(1)] * (END in self.reached)}
        for step in range(len(self.program), 0, -1):
            bodies[step] = self._step(step, bodies) if step in self.reached else []
        self.code = {
            step: [Label(step)] * (step in self._labelled) + bodies[step] for step in (*sorted(bodies)[1:], END)
        }
        wanted = {each.place for body in bodies.values() for each in body if isinstance(each, Jump)}
        # Nothing is left of a NOP, so a label ends the number before it.
        return wanted | {at for at in self.reached if at > 1 and not bodies[at] and self._is_nop_after_number(at)}

    def _is_nop_after_number(self, step: int) -> bool:
        return self.program[step - 1].function.startswith("NOP") and self.program[step - 2].types

    def _step(self, step: int, later: dict[int, list[Code]]) -> list[Code]:
        each = self.program[step - 1]
        if each.flow is Flow.SKIP:
            return self._test(step, later)
        (onward,) = self.paths.onward(step)
        own_copy = self._own_copy(step, onward)
        if each.flow is Flow.JUMP:
            is_last = not any(at in self.reached for at in range(step + 1, len(self.program) + 1))
            return own_copy or ([] if onward == END and is_last else [Jump(onward)])
        clear = self._loses_overwrite(step) and not self._is_mixed(step)
        return [*(self._overwriting(each) if clear else self._plain(each)), *own_copy]

    def _overwriting(self, each: Instruction) -> list[Instruction]:
        """CLx disables lift again, and loses only the X that was to be overwritten."""
        body = self._plain(each)
        body.insert(
            next(at for at, new in enumerate(body) if pushes(new, self.target)), self.target.instructions["CLX"]
        )
        return body

    def _plain(self, each: Instruction) -> list[Instruction]:
        found = self.equivalents(each)
        assert found is not None, each
        return found

    def _test(self, step: int, later: dict[int, list[Code]]) -> list[Code]:
        name, guarded, beyond = self.program[step - 1].name, self.paths.after(step), self.paths.after(step, 2)
        same, opposite = self._tests(name), self._tests(_OPPOSITES[name])
        if same and len(later[guarded]) == 1 and guarded not in self._labelled:
            return same
        return [*opposite, Jump(beyond)] if opposite else [*same, Jump(guarded), Jump(beyond)]

    def _tests(self, name: str) -> list[Code]:
        return [self.target.instructions[each] for each in _AS.get(name, (name,))]

    def _own_copy(self, step: int, onward: int) -> list[Code]:
        """A label would end a number or enable lift, so a way in that relies on neither gets its own copy."""
        if onward == END:
            return []
        first, run = self.program[onward - 1], self._typed_from(onward)
        if self._is_mixed(onward) and self._leaves_disabled(step, onward):
            copy = [*self._overwriting(first), *(new for each in run[1:] for new in self._plain(each))]
        elif run and self.program[step - 1].types and onward in self._labelled:
            copy = [new for each in run for new in self._plain(each)]
        else:
            return []
        return [*copy, Jump(self.paths.after(onward, len(run) or 1))]

    def _typed_from(self, step: int) -> list[Instruction]:
        return list(takewhile(lambda each: each.types, self.program[step - 1 :]))

    def _lifts(self, step: int) -> set[bool]:
        return {lift for _, lift in self._arrivals[step]}

    def _loses_overwrite(self, step: int) -> bool:
        """Whether this step can overwrite X on the HP-25 where its plain translation would lift the stack."""
        each = self.program[step - 1]
        if False not in self._lifts(step) or not pushes(each, self.source):
            return False
        straight_on = step not in self._labelled and pushes(self._plain(each)[0], self.target)
        disabling = {before for before, lift in self._arrivals[step] if not lift}
        return not (
            straight_on and disabling == {step - 1} and not lift_after(self.program[step - 2], self.source, True)
        )

    def _is_mixed(self, step: int) -> bool:
        return self._loses_overwrite(step) and True in self._lifts(step)

    def _leaves_disabled(self, before: int | None, step: int) -> bool:
        """Whether this way into a step always has lift disabled, and is no test's."""
        is_test = before is None or self.program[before - 1].flow is Flow.SKIP
        return not is_test and (before, False) in self._arrivals[step] and (before, True) not in self._arrivals[step]

    def _cannot_keep(self, step: int) -> str:
        each, name, arrivals = self.program[step - 1], self.target.name, self._arrivals[step]
        if self._is_mixed(step) and not all(lift or self._leaves_disabled(before, step) for before, lift in arrivals):
            return (
                f"this {each.text} overwrites X when ENTER, CLx or Σ+ leads to it and lifts the stack otherwise, "
                f"but on the {name} the labels and tests in between always enable lift"
            )
        starts = any(before != step - 1 or not self.program[step - 2].types for before, _ in arrivals)
        if starts and not typed_alike(self._typed_from(step), self.source, self.target):
            return f"the {name} makes another number of these keys"
        return ""

    def _report(self) -> None:
        name, steps = self.target.name, self.paths.listing.steps
        for step in (each for each in steps if each.number in self.reached):
            each, number = step.instruction, step.number
            stops = each.flow is Flow.STOP and False in self._lifts(number)
            resumes = number == 1 or self.program[number - 2].flow is Flow.STOP
            if reason := self._cannot_keep(number):
                self.problems.error(step.line, f"the meaning cannot be kept: {reason}", *step.span)
            if stops or (number, False) in self._arrivals[END]:
                message = f"stack lift can be disabled at this stop; on the {name} the next number will lift the stack"
                self.problems.warn(step.line, message, *step.span)
            if resumes and each.types and each.function != "CHS":
                message = f"after R/S an HP-25 joins this to a number just keyed in; the {name} starts a new one"
                self.problems.warn(step.line, message, *step.span)
