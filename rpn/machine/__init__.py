"""The calculators: models, instructions, state, keyboard, display and running programs. No I/O and no clock."""

from rpn.machine.instruction import Flow, Instruction
from rpn.machine.keystrokes import UnknownKeyError
from rpn.machine.machine import MAX_STEPS, Machine, StepBudgetError
from rpn.machine.model import Model
from rpn.machine.models import MODEL_NAMES, ModelError, find_model
from rpn.machine.state import Fault, State, Watcher
from rpn.machine.timing import pause_milliseconds, step_milliseconds

__all__ = [
    "MAX_STEPS",
    "MODEL_NAMES",
    "Fault",
    "Flow",
    "Instruction",
    "Machine",
    "Model",
    "ModelError",
    "State",
    "StepBudgetError",
    "UnknownKeyError",
    "Watcher",
    "find_model",
    "pause_milliseconds",
    "step_milliseconds",
]
