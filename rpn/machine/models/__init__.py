"""One table for each calculator, built into a Model when it is first asked for."""

from functools import cache
from importlib import import_module

from rpn.errors import RpnError
from rpn.machine.model import Model

MODEL_NAMES = ("HP-25", "HP-29C", "HP-67")


class ModelError(RpnError):
    """No calculator has this name or this much memory."""


def model_number(name: str) -> str:
    """`29c`, from `HP-29C`, `hp29c` or `29C`."""
    return "".join(filter(str.isalnum, name)).lower().removeprefix("hp")


def find_model(name: str, steps: int | None = None) -> Model:
    """The model of this name, in any case and with or without the hyphen. `steps` resizes an HP-25's memory."""
    wanted = model_number(name)
    for known in MODEL_NAMES:
        if wanted == model_number(known):
            model = _build(f"hp{wanted}", None)
            return model if steps in (None, model.steps) else _build(f"hp{wanted}", steps)
    raise ModelError(f"unknown model {name!r}: choose from {', '.join(MODEL_NAMES)}")


@cache
def _build(module: str, steps: int | None) -> Model:
    table = import_module(f"{__name__}.{module}")
    if steps is None:
        return Model(table.DESIGN)
    real = table.DESIGN
    if not hasattr(table, "extended"):
        raise ModelError(f"an {real.name} has {real.steps} steps, and its memory cannot be changed")
    if not real.steps <= steps <= table.MOST_STEPS:
        raise ModelError(f"an {real.name} can have from {real.steps} to {table.MOST_STEPS} steps, not {steps}")
    return Model(table.extended(steps))
