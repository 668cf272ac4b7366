"""The catches and rates that a command names: a user's file, or a bundled example with its own defaults."""

import os
from pathlib import Path
from typing import NamedTuple

from rpn.files import FileError
from rpn.fisheries.examples import EXAMPLES
from rpn.fisheries.files import Hints, Table, read_table
from rpn.fisheries.rates import OLDEST_F, TERMINAL_F, AssumptionError, M, Quantity, Rate


class Stock(NamedTuple):
    title: str
    catches: Table
    m: Rate
    terminal_f: Rate
    oldest_f: Rate | None


def open_stock(source: str, hints: Hints, m: str | None, terminal_f: str | None, oldest_f: str | None) -> Stock:
    """A file of the same name comes before an example."""
    example = None if os.path.isfile(source) else EXAMPLES.get(source)  # noqa: PTH113 (Path's raises on a long name)
    if not example and source.isalnum() and not os.path.lexists(source):
        raise FileError(f"{source}: no such file, and the bundled examples are {' and '.join(EXAMPLES)}")
    catches = example.read() if example else read_table(Path(source), hints)

    def rate(quantity: Quantity, text: str | None, default: float | None) -> Rate:
        if text is not None:
            return quantity.read(text, hints)
        if default is None:
            raise AssumptionError(
                f"{quantity.flag} is needed, as catches alone cannot give it; for example --m 0.2 --terminal-f 0.5"
            )
        return default

    return Stock(
        example.title if example else catches.name,
        catches,
        rate(M, m, example.m if example else None),
        rate(TERMINAL_F, terminal_f, example.terminal_f if example else None),
        None if oldest_f is None else OLDEST_F.read(oldest_f, hints),
    )
