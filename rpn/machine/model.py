"""A model's instructions, and the key sequences that enter them, built from its specification."""

from collections.abc import Iterator

from rpn.arithmetic.common import ZERO
from rpn.machine.catalogue import CATALOGUE, IMMEDIATE_KEYS, PASSIVE
from rpn.machine.instruction import Instruction
from rpn.machine.operations.stack import passive
from rpn.machine.spec import Key, ModelSpec, Operand
from rpn.machine.state import State

SHIFTS = ("f", "g", "h")
Faces = tuple[str, ...]


class Model:
    """One kind of calculator, such as the HP-25. Get it from `find_model`."""

    def __init__(self, spec: ModelSpec) -> None:
        self.spec = spec
        self.name = spec.name
        self.behaviour = spec.behaviour
        self.steps = spec.steps
        self.step_digits = len(str(spec.steps))
        self.keys = {key.face: key for row in spec.rows for key in row}
        self.shifts = tuple(shift for shift in SHIFTS if shift in self.keys)
        self.instructions = {instruction.name: instruction for instruction in self._all_instructions()}
        self.filler = self.instructions[spec.filler]
        self.empty_program = (self.filler,) * spec.steps
        self.jumps_by_number = any(each.function == "GTO nn" for each in self.instructions.values())
        self.flags = tuple(int(each.text) for each in spec.operands.get("SF", ()))
        self.has_card_reader = "W/DATA" in self.instructions

        # Each complete key sequence leads to an instruction, or to an immediate key such as SST. Those cannot be
        # stored, and `commands` holds their names.
        self.sequences: dict[Faces, Instruction] = {each.keys: each for each in self.instructions.values()}
        self.commands = {keys: function for keys, function in self.functions() if function in IMMEDIATE_KEYS}
        for keys, name in spec.shortcuts.items():
            if name in IMMEDIATE_KEYS:
                self.commands[tuple(keys.split())] = name
            else:
                self.sequences[tuple(keys.split())] = self.instructions[name]
        # These keys are an instruction by themselves, whatever program memory holds.
        self.whole_keys = {
            keys[0]: each for keys, each in self.sequences.items() if len(keys) == 1 and keys[0] not in spec.defaults
        }
        # These sequences wait for another key.
        self.unfinished = {
            keys[:length] for keys in (*self.sequences, *self.commands) for length in range(1, len(keys))
        }

    def __repr__(self) -> str:
        return f"<{self.name}, {self.steps} steps>"

    def switched_on(self) -> State:
        """The state of a calculator that has just been switched on."""
        return State(registers=[ZERO] * len(self.spec.registers), program=self.empty_program)

    def step_number(self, step: int) -> str:
        """A step's number as the display shows it: "07" or "007"."""
        return f"{step:0{self.step_digits}}"

    def register_label(self, address: int) -> str:
        """A register's name in a listing: "R3", "RS4"."""
        return f"R{self.spec.registers[address]}"

    def functions(self) -> Iterator[tuple[Faces, str]]:
        """Each function printed on the keyboard, with the one or two keys that select it."""
        for key in self.keys.values():
            for shift in ("", *self.shifts):
                if function := key.function(shift):
                    yield ((shift, key.face) if shift else (key.face,)), function

    def legend(self, key: Key, shift: str = "") -> str:
        """What is printed on or beside a key for this shift; empty where there is nothing."""
        function = key.function(shift)
        if not function and not shift:
            return key.face
        if not function:
            shortcut = self.sequences.get((shift, key.face))  # The HP-67's `f A` is GSB a, and is labelled `a`.
            return shortcut.operand if shortcut else ""
        if function in IMMEDIATE_KEYS:
            return IMMEDIATE_KEYS[function]
        meaning = CATALOGUE[function]
        return meaning.text if meaning.legend is None else meaning.legend

    def _all_instructions(self) -> Iterator[Instruction]:
        for keys, function in self.functions():
            if function in IMMEDIATE_KEYS:
                continue
            yield from self._instructions(function, keys)
            if function == "STO":  # `STO +` and the like have no legend of their own.
                for sign in "+-*/":
                    yield from self._instructions(f"STO {sign}", (*keys, sign))

    def _instructions(self, function: str, keys: Faces) -> Iterator[Instruction]:
        """A function's instructions, one for each operand. `keys` are those that select the function."""
        meaning = CATALOGUE[function]
        shift = keys[0] if keys[0] in SHIFTS else ""
        codes = (self._code(keys[0]),) if len(keys) == 1 else tuple(self.keys[face].code for face in keys)
        name = meaning.name or function
        for operand in self._operands(function):
            run = meaning.build(self.spec, operand.text)
            if function in PASSIVE:
                lifts = function not in self.spec.neutral
                run = passive(run, lifts=lifts, clears_negative_zero=function != "PAUSE")
            yield Instruction(
                function=function,
                operand=operand.text,
                name=f"{name} {operand.text}".rstrip(),
                text=f"{meaning.text} {operand.text.replace('S+', 'Σ+')}".rstrip(),
                shift=shift,
                keys=keys + operand.keys,
                keycodes=codes + (operand.keycodes or tuple(map(self._code, operand.keys))),
                flow=meaning.flow,
                types=meaning.in_number,
                ends_entry=not (meaning.in_number or meaning.keeps_entry),
                run=run,
            )

    def _operands(self, function: str) -> tuple[Operand, ...]:
        if function == "GTO nn":
            numbers = map(self.step_number, range(self.steps + 1))
            return tuple(Operand(number, tuple(number), (number,)) for number in numbers)
        return self.spec.operands.get(function, (Operand("", ()),))

    def _code(self, face: str) -> str:
        """A key's keycode as a first key or an operand.

        A digit key's code is then its digit. After a shift key it is `Key.code`, as for any other key.
        """
        return f"0{face}" if face.isdigit() else self.keys[face].code
