"""The catches that a user names: a file, or a bundled example with its own defaults."""

import os
from pathlib import Path
from typing import NamedTuple

from rpn.files import FileError
from rpn.fisheries.examples import EXAMPLES
from rpn.fisheries.files import Hints, Table, read_table
from rpn.fisheries.rates import AssumptionError, Quantity, Rate


class Stock(NamedTuple):
    title: str
    catches: Table
    m: float | None = None
    terminal_f: float | None = None


def open_stock(source: str, hints: Hints) -> Stock:
    """Read the catch file of this name or, if there is none, the bundled example."""
    example = None if os.path.isfile(source) else EXAMPLES.get(source)  # noqa: PTH113 (Path's raises on a long name)
    if example:
        return Stock(example.title, example.read(hints), example.m, example.terminal_f)
    if source.isalnum() and not os.path.lexists(source):
        raise FileError(f"{source}: no such file, and the bundled examples are {' and '.join(EXAMPLES)}")
    catches = read_table(Path(source), hints)
    return Stock(catches.name, catches)


def required(quantity: Quantity, given: Rate | None, default: float | None) -> Rate:
    if given is not None:
        return given
    if default is None:
        message = f"{quantity.flag} is needed, as catches alone cannot give it; for example --m 0.2 --terminal-f 0.5"
        raise AssumptionError(message)
    return default


def reading(catches: Table) -> str:
    """One line that says what was read."""
    return f"Read {catches.extent()}, total catch {catches.total:.10g}."
