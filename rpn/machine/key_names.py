"""Every name that `press` takes for a key or a function, with the keys that it stands for."""

from functools import cache

from rpn.machine.instruction import Instruction
from rpn.machine.model import Faces, Model
from rpn.machine.spellings import CASED_SPELLINGS, SPELLINGS, fold, fold_but_letter


@cache
def key_names(model: Model) -> dict[str, Faces]:
    """The keys by name. Names are as `fold` gives them, but a last letter keeps its case where that matters."""
    names: dict[str, Faces] = {fold(face): (face,) for face in model.keys}
    for keys, immediate in reversed(model.commands.items()):  # Reversed, so that the printed keys replace a shortcut's.
        names.update(dict.fromkeys(_spellings(immediate), keys))
    for instruction in model.instructions.values():
        _add_instruction(names, instruction)
    for keys, function in model.functions():
        if function.endswith(" f"):  # the legends LBL f and GSB f
            names[fold(function)] = keys
    for keys, instruction in model.sequences.items():
        is_shortcut = keys != instruction.keys
        if is_shortcut and instruction.operand.islower() and not instruction.indirect:
            names[instruction.operand] = keys  # `a` for f A
    if "I" in model.spec.registers:  # `STO I` and `STO i` then differ.
        for name, spellings in CASED_SPELLINGS.items():
            spaced = (spelling for spelling in spellings.split(",") if " " in spelling)
            names.update(dict.fromkeys(map(fold_but_letter, spaced), model.instructions[name].keys))
    return names


def _add_instruction(names: dict[str, Faces], instruction: Instruction) -> None:
    head, keys = instruction.head, instruction.keys
    if not instruction.operand:
        names.update(dict.fromkeys((fold(instruction.text), *_spellings(head)), keys))
    elif instruction.indirect:
        names["i"] = names["(i)"] = keys[-1:]  # the operand's key by itself
        names[f"{fold(head)} i"] = keys
    elif instruction.operand.isalpha():
        names[f"{fold(head)} {instruction.operand}"] = keys
        names.setdefault(fold(instruction.name), keys)
    elif fold(head) not in names:  # A digit is a key of its own, so `FIX` needs a name and `FIX 4` does not.
        head_key_count = len(head.split()) + (1 if instruction.shift else 0)
        names.update(dict.fromkeys(_spellings(head), keys[:head_key_count]))


def _spellings(name: str) -> list[str]:
    return [fold(name), *SPELLINGS.get(name, fold(name)).split(",")]
