"""What does the work of one instruction on another calculator."""

from rpn.machine import Instruction, Model

STATISTICS = ("S+", "S-", "mean x", "s x")
_SYNONYMS = {"CLEAR REG": "CL REG", "CL REG": "CLEAR REG", "NOP (unlabelled)": "NOP"}
_SWAP = "P<>S"


def same_instruction(each: Instruction, target: Model) -> Instruction | None:
    """The target's instruction of the same name."""
    names = [each.name, _SYNONYMS.get(each.name, "")]
    if each.indirect:
        names += (f"{each.head} {operand}" for operand in ("i", "(i)"))
    return next((target.instructions[name] for name in names if name in target.instructions), None)


def display_format(each: Instruction, source: Model, target: Model) -> list[str]:
    """FIX n, SCI n or ENG n, with as many digits shown. Empty for any other instruction."""
    if not each.function.endswith(" n"):
        return []
    head, places = each.head, int(each.operand)
    if head == "ENG":
        places = max(0, min(9, places + source.design.eng_extra_digits - target.design.eng_extra_digits))
    return [head, f"DSP {places}"] if head in target.instructions else [f"{head} {places}"]


class Equivalents:
    """From the HP-25 to a later model, keeping the whole stack and LAST x. Jumps and tests are not its business."""

    def __init__(self, source: Model, target: Model, *, statistics: bool) -> None:
        self.source, self.target = source, target
        sums = zip(source.design.sums, target.design.sums, strict=True)
        self._moved = {old: new for old, new in sums if old is not None and new is not None and statistics}

    def address(self, address: int) -> int:
        """Where a register goes. The HP-25's sums share R3 to R7, and the later models keep theirs apart."""
        return self._moved.get(address, address)

    def __call__(self, each: Instruction) -> list[Instruction] | None:
        names = self._names(each)
        return None if names is None else [self.target.instructions[name] for name in names]

    def _names(self, each: Instruction) -> list[str] | None:
        if names := display_format(each, self.source, self.target):
            return names
        if each.name[:3] in ("STO", "RCL"):
            return self._storage(each)
        if each.function in ("mean x", "s x"):
            # The later models overwrite X, Y and LAST x with two results. R8 and R9 are free to put that right.
            return f"LASTx,STO 8,x<>y,STO 9,{each.name},x<>y,CLX,RCL 8,ABS,CLX,RCL 9,x<>y".split(",")
        if each.function == "CLEAR STK":
            return ["CLX", "ENTER", "ENTER", "ENTER"]
        if each.function.startswith("NOP"):
            return []
        same = same_instruction(each, self.target)
        if (
            same
            and each.function == "CLEAR REG"
            and set(self._moved.values()) - set(self.target.design.cleared_registers)
        ):
            return [same.name, _SWAP, same.name]
        return [same.name] if same else None

    def _storage(self, each: Instruction) -> list[str]:
        register = self.target.design.registers[self.address(int(each.operand))]
        if f"{each.function} {register}" in self.target.instructions:
            return [f"{each.function} {register}"]
        return [_SWAP, f"{each.function} {register[-1]}", _SWAP]  # a secondary register
