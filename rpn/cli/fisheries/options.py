"""The numbers that the subcommands of `rpn fisheries` take, and the examples that stand in for them."""

import math
from typing import Any

import click

from rpn.fisheries import limits
from rpn.text import quoted


class Number(click.FloatRange):
    """A number in a range. Unlike click's own range, it refuses NaN."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        if math.isnan(number):
            self.fail(f"{quoted(str(value))} is not a valid number.", param, ctx)
        return number


FISH_COUNT = Number(*limits.FISH_COUNT_RANGE)
m_option = click.option("--m", type=Number(*limits.M_RANGE), help="Natural mortality.")


def all_or_example(given: dict[str, float | None], example: tuple[float, ...] = ()) -> list[float]:
    """The flags' values, or the example's if none is given. Giving only some of them is an error."""
    values = [value for value in given.values() if value is not None]
    if example and not values:
        return list(example)
    if absent := [flag for flag, value in given.items() if value is None]:
        raise click.UsageError(f"Missing {', '.join(absent)}: give all of {', '.join(given)}, or none for an example.")
    return values
