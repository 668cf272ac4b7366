"""The names by which listings know the calculators."""

from rpn.machine import MODEL_NAMES, Model, find_model
from rpn.machine.models import model_number

# Printing models: the same instructions as their pocket twins, on other keys.
TWINS = {"HP-97": "HP-67", "HP-19C": "HP-29C"}
_ALIASES = {"25c": "HP-25", "29": "HP-29C", "6797": "HP-67", "97": "HP-97", "19c": "HP-19C"}


def proper_name(name: str) -> str:
    """`hp67` as `HP-67`. An unknown name is left as it is."""
    short = model_number(name)
    return _ALIASES.get(short) or next((known for known in MODEL_NAMES if model_number(known) == short), name)


def listed_model(name: str) -> Model:
    """The calculator that runs this model's listings."""
    return find_model(TWINS.get(proper := proper_name(name), proper))


def jumps_by_number(model: Model) -> bool:
    return "GTO nn" in model.design.operands


def register_label(address: int, model: Model) -> str:
    return f"R{model.design.registers[address]}"
