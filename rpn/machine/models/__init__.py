"""The calculators that there are, and the one place where a name becomes a model."""

import copyreg
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import NamedTuple

from rpn.errors import RpnError
from rpn.machine.instruction import Instruction
from rpn.machine.model import Model
from rpn.machine.spec import ModelSpec
from rpn.text import quoted


class ModelError(RpnError):
    """No calculator has this name or this much memory."""


class Registration(NamedTuple):
    """What is known of a model before its specification is loaded."""

    name: str
    spec: Callable[[], ModelSpec]
    aliases: tuple[str, ...] = ()
    printing_twin: str = ""  # a model with the same instructions on other keys, which runs as this one
    # Whether a listing that names no model can be taken for this one. A new model must leave this off, or listings that
    # its keys happen to fit would no longer be read as they were.
    recognised_by_keys: bool = False


def _spec_in(module: str) -> Callable[[], ModelSpec]:
    """A function that imports a model's specification. Most commands start sooner by importing only one."""

    def load() -> ModelSpec:
        spec: ModelSpec = import_module(f"{__name__}.{module}").SPEC
        return spec

    return load


REGISTRY = [
    Registration("HP-25", _spec_in("hp25"), aliases=("HP-25C",), recognised_by_keys=True),
    Registration("HP-29C", _spec_in("hp29c"), aliases=("HP-29",), printing_twin="HP-19C", recognised_by_keys=True),
    Registration("HP-67", _spec_in("hp67"), aliases=("HP-67/97",), printing_twin="HP-97", recognised_by_keys=True),
]
MODEL_NAMES = tuple(each.name for each in REGISTRY)
_built: list[Model] = []  # every model so far, so that pickle can find an instruction's own


def registration(name: str) -> Registration | None:
    """The model that goes by this name, in any case, with or without `HP` and the hyphen."""
    for each in REGISTRY:
        if _plain(name) in map(_plain, filter(None, (each.name, each.printing_twin, *each.aliases))):
            return each
    return None


def is_printing_twin(name: str) -> bool:
    """Whether this is the name of a model such as the HP-97, whose listings have other keycodes."""
    found = registration(name)
    return found is not None and _plain(name) == _plain(found.printing_twin)


def find_model(name: str, steps: int | None = None) -> Model:
    """The model of this name. `steps` resizes its memory, if that can be extended."""
    if not (found := registration(name)):
        raise ModelError(f"unknown model {quoted(name)}: choose from {', '.join(each.name for each in REGISTRY)}")
    model = _build(found, None)
    return model if steps in (None, model.steps) else _build(found, steps)


def recognisable_models() -> list[Model]:
    """The models that a listing can be taken for by its keys alone."""
    return [_build(each, None) for each in REGISTRY if each.recognised_by_keys]


def _plain(name: str) -> str:
    """A name in the form for comparing: `29c` for `HP-29C`, `hp29c` or `29C`."""
    return "".join(filter(str.isalnum, name)).lower().removeprefix("hp")


@cache
def _build(registered: Registration, steps: int | None) -> Model:
    """The model with this many steps of memory, or with its usual memory if `steps` is None."""
    spec = registered.spec()
    if steps is not None:
        if spec.most_steps is None:
            raise ModelError(f"an {spec.name} has {spec.steps} steps, and its memory cannot be changed")
        if not spec.steps <= steps <= spec.most_steps:
            raise ModelError(f"an {spec.name} can have from {spec.steps} to {spec.most_steps} steps, not {steps}")
        spec = spec._replace(steps=steps)
    _built.append(Model(spec))
    return _built[-1]


# Models and instructions hold functions that cannot be pickled. Each exists only once, so it is pickled as its name.


def _find_instruction(model: Model, name: str) -> Instruction:
    return model.instructions[name]


def _pickle_instruction(instruction: Instruction) -> tuple[Callable[..., Instruction], tuple[Model, str]]:
    owner = next(model for model in _built if model.instructions.get(instruction.name) is instruction)
    return _find_instruction, (owner, instruction.name)


copyreg.pickle(Model, lambda model: (find_model, (model.name, model.steps)))
copyreg.pickle(Instruction, _pickle_instruction)
