"""The instructions that do one instruction's work on another calculator."""

from rpn.machine import Instruction, Model

MEAN, DEVIATION = "mean x", "s x"  # the functions of the keys x̄ and s
STATISTICS = ("S+", "S-", MEAN, DEVIATION)
SWAP_REGISTERS = "P<>S"
_SYNONYMS = {"CLEAR REG": "CL REG", "CL REG": "CLEAR REG", "NOP (unlabelled)": "NOP"}


def same_instruction(instruction: Instruction, target: Model) -> Instruction | None:
    """The target's instruction of the same name."""
    names = [instruction.name, _SYNONYMS.get(instruction.name, "")]
    if instruction.indirect:
        names += [f"{instruction.head} i", f"{instruction.head} (i)"]
    return next((target.instructions[name] for name in names if name in target.instructions), None)


def display_places(notation: str, places: int, source: Model, target: Model) -> int:
    """The number of places with which the target shows as many digits as the source does."""
    if notation != "ENG":
        return places
    return max(0, min(9, places + source.spec.eng_extra_digits - target.spec.eng_extra_digits))


def display_format(instruction: Instruction, source: Model, target: Model) -> list[str]:
    """The names of the target's keys for FIX n, SCI n or ENG n. Empty for any other instruction."""
    if instruction.function not in ("FIX n", "SCI n", "ENG n"):
        return []
    notation = instruction.head
    places = display_places(notation, int(instruction.operand), source, target)
    return [notation, f"DSP {places}"] if notation in target.instructions else [f"{notation} {places}"]


class Equivalents:
    """A later model's instructions for an HP-25's, other than its jumps and conditionals.

    They leave the same stack and LAST x. `statistics` says whether the program uses the statistics registers.
    """

    def __init__(self, source: Model, target: Model, *, statistics: bool) -> None:
        self.source, self.target = source, target
        self._moved_sums: dict[int, int] = {}
        if statistics:
            sums = zip(source.spec.sums, target.spec.sums, strict=True)
            self._moved_sums = {old: new for old, new in sums if old is not None and new is not None}

    def address(self, address: int) -> int:
        """Where a register goes. The HP-25's sums share R3 to R7, and the later models keep theirs apart."""
        return self._moved_sums.get(address, address)

    def of(self, instruction: Instruction) -> list[Instruction] | None:
        """The target's instructions that do this one's work, or None if the target cannot do it.

        The list is empty for a NOP, whose work needs no instruction.
        """
        names = self._names(instruction)
        return None if names is None else [self.target.instructions[name] for name in names]

    def _names(self, instruction: Instruction) -> list[str] | None:
        function = instruction.function
        if names := display_format(instruction, self.source, self.target):
            return names
        if function.startswith(("STO", "RCL")):
            return self._storage(instruction)
        if function in (MEAN, DEVIATION):
            # The HP-25 enters one result, but the later models overwrite X, Y and LAST x. An HP-25 program cannot use
            # R8 or R9, so the old values are kept there. ABS is only a way of putting one back into LAST x.
            save = ["LASTx", "STO 8", "x<>y", "STO 9"]
            restore = ["x<>y", "CLX", "RCL 8", "ABS", "CLX", "RCL 9", "x<>y"]
            return [*save, instruction.name, *restore]
        if function == "CLEAR STK":
            return ["CLX", "ENTER", "ENTER", "ENTER"]
        if function.startswith("NOP"):
            return []
        same = same_instruction(instruction, self.target)
        if same is None:
            return None
        uncleared_sums = set(self._moved_sums.values()) - set(self.target.spec.cleared_registers)
        if function == "CLEAR REG" and uncleared_sums:  # An HP-67's sums are in its other bank of registers.
            return [same.name, SWAP_REGISTERS, same.name]
        return [same.name]

    def _storage(self, instruction: Instruction) -> list[str]:
        """The names of the instructions for a STO or RCL, whose register may have moved."""
        register = self.target.spec.registers[self.address(int(instruction.operand))]
        name = f"{instruction.function} {register}"
        if name in self.target.instructions:
            return [name]
        # No key reaches a secondary register, so the two banks change places for a moment.
        return [SWAP_REGISTERS, f"{instruction.function} {register[-1]}", SWAP_REGISTERS]
