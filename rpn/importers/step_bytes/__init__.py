"""The byte in which a calculator stores each step. The tables, one for each model, are beside this file."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from rpn.machine import Instruction, Model


@cache
def step_bytes(model: Model) -> Mapping[int, Instruction]:
    """The model's instructions by byte. Empty for a model that has no table."""
    path = Path(__file__).with_name(f"{model.name}.txt")
    table = {}
    for line in path.read_text(encoding="ascii").splitlines() if path.exists() else ():
        if line.startswith("#"):
            continue
        first, _, names = line.partition(": ")
        for byte, name in enumerate(names.split(", "), int(first, 16)):
            if name != "_":
                table[byte] = model.instructions[name]
    return table
