"""Writes docs/instructions.md from the models' tables: `python -m tests.docs.instruction_reference`."""

from itertools import groupby
from pathlib import Path

from rpn.machine import MODEL_NAMES, find_model
from rpn.machine.catalogue import CATALOGUE

PAGE = Path(__file__).parents[2] / "docs" / "instructions.md"
OPENING = """\
# Instructions

To use a function, look up its name here and type it. The HP-25's `√x` can be typed in any of these ways:

```console
$ rpn keys "2 √x"
1.41
$ rpn keys "2 f sqrt"
1.41
$ rpn keys "2 f 2"
1.41
```

So either name will do, with or without its shift key, and so will the keys themselves. For a function that takes an
operand, such as STO, the tables give the keys and keycodes for its first operand.

This page is generated from the models by `python -m tests.docs.instruction_reference`.
"""
IMMEDIATE_KEYS = {
    "SST": "Run one step; in PRGM mode, show the next",
    "BST": "Go back one step",
    "DEL": "In PRGM mode, delete the step shown",
    "CLEAR PRGM": "In PRGM mode, clear the program",
    "CLEAR PREFIX": "Cancel an unfinished key sequence",
}


def page():
    return "\n".join([OPENING, *(section(find_model(name)) for name in MODEL_NAMES)])


def section(model):
    rows = [row(model, function) for function in CATALOGUE if function not in "123456789"]
    immediate = [
        f"| `{name}` | `{' '.join(keys)}` | {IMMEDIATE_KEYS[name]} |"
        for keys, name in model.functions()
        if name in IMMEDIATE_KEYS
    ]
    if "LBL" in model.spec.operands:
        immediate.append(f"| | `GTO . {'n' * model.step_digits}` | Go to a step |")
    return "\n".join(
        [
            f"## {model.name}\n",
            f"{model.steps} steps, {len(model.spec.registers)} registers, {len(model.instructions)} instructions.\n",
            "| Name | In ASCII | Operands | Keys | Keycodes | Does |\n|---|---|---|---|---|---|",
            *filter(None, rows),
            "\nThese act at once and cannot be stored:\n\n| Name | Keys | Does |\n|---|---|---|",
            *immediate,
            "",
        ]
    )


def row(model, function):
    instructions = [each for each in model.instructions.values() if each.function == function]
    if not instructions:
        return ""
    first, meaning = instructions[0], CATALOGUE[function]
    text, name = ("0–9", "0–9") if function == "0" else (meaning.text, meaning.name or function)
    cells = [
        f"`{text}`",
        "" if name == text else f"`{name}`",
        ranges([each.operand for each in instructions]),
        f"`{' '.join(first.keys)}`",
        " ".join(first.keycodes),
        meaning.summary,
    ]
    return f"| {' | '.join(cells)} |"


def ranges(operands):
    """`0 1 2 A B (i)` as `0–2, A–B, (i)`."""

    def kind(operand):
        return operand.isdigit(), operand.isupper(), len(operand), operand in ("i", "S+")

    runs = [list(run) for _, run in groupby(operands, kind)]
    return ", ".join(run[0] if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
