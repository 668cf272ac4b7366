"""How one more key joins, completes or abandons the keys that are pending."""

from rpn.machine.model import SHIFTS, Faces, Model

_GO_TO_STEP = ("GTO", ".")


def continued(pending: Faces, face: str, model: Model) -> Faces:
    """The sequence after this key. One that leads nowhere is dropped, and the key then starts a new one."""
    keys = (*pending, face)
    if not pending or _leads_somewhere(keys, model):
        return keys
    if pending[-1] in SHIFTS and _leads_somewhere(keys[-2:], model):  # In `GTO f 5` the GTO is dropped, and f 5 acts.
        return keys[-2:]
    if pending[0] == "STO" and face == "/" and model.behaviour.divide_rejoins_store:
        return "STO", face
    if _is_go_to_step(pending, model) and model.behaviour.label_can_follow_point and face in (".", "f"):
        return "GTO", face
    return (face,)


def is_unfinished(keys: Faces, model: Model) -> bool:
    if _is_go_to_step(keys, model):
        return len(keys) < len(_GO_TO_STEP) + model.step_digits
    return keys in model.unfinished


def step_named(keys: Faces, model: Model) -> int:
    """Where `GTO . nnn` goes. Past the end, it counts on round the memory."""
    number = int("".join(keys[len(_GO_TO_STEP) :]))
    return (number - 1) % model.steps + 1 if number else 0


def _leads_somewhere(keys: Faces, model: Model) -> bool:
    return keys in model.sequences or keys in model.unfinished or keys in model.commands or _is_go_to_step(keys, model)


def _is_go_to_step(keys: Faces, model: Model) -> bool:
    """Whether the keys are GTO, the point, and some digits of a step number."""
    return keys[:2] == _GO_TO_STEP and model.behaviour.goes_to_step_by_point and all(map(str.isdigit, keys[2:]))
